import { isDate, isRegExp } from '../../lib/model/builtins';
import { isJsonPrimitive, isObject, type JsonPrimitive } from '../../lib/model/json';
import type { Class } from '../../lib/model/types';
import { escapePattern } from '../../lib/patterns/to-pattern';
import type { EnumSource, ValueFacts } from '../../lib/reflection/facts';

export interface Rule {
  /** What is true of every value that the validator accepts, given the decorator's arguments. */
  readonly facts: (...given: unknown[]) => ValueFacts;
  /**
   * `exact`: the facts say all that it checks. `partial`: it checks more, at run time.
   * `run time`: only the type is in the schema.
   */
  readonly coverage: 'exact' | 'partial' | 'run time';
  /** It accepts an absent value. */
  readonly lenient?: boolean;
}

const exact = (facts: Rule['facts']): Rule => ({ facts, coverage: 'exact' });
const partial = (facts: Rule['facts']): Rule => ({ facts, coverage: 'partial' });
const lenient = (rule: Rule): Rule => ({ ...rule, lenient: true });
const text = (pattern?: string, more?: ValueFacts): ValueFacts => ({ type: 'string', pattern, ...more });
const spelled = (pattern: string) => exact(() => text(pattern));
const atLeastSpelled = (pattern: string) => partial(() => text(pattern));
const CHECKED_TEXT: Rule = { facts: () => text(), coverage: 'run time' };

const numberIn = (value: unknown) => (typeof value === 'number' ? value : undefined);
const primitivesIn = (values: unknown) => (Array.isArray(values) ? values.filter(isJsonPrimitive) : []);
const optionIn = (options: unknown, key: string) => (isObject(options) ? options[key] : undefined);
const listOf = (values: JsonPrimitive[]): ValueFacts => ({
  enum: values,
  nullable: values.includes(null) || undefined,
});

const HEX = '[0-9a-fA-F]';
const ISO_8601 = '^[+-]?[0-9]{4}';
const HASH_LENGTHS: Record<string, number> = {
  ...{ md4: 32, md5: 32, sha1: 40, sha256: 64, sha384: 96, sha512: 128, crc32: 8, crc32b: 8 },
  ...{ ripemd128: 32, ripemd160: 40, tiger128: 32, tiger160: 40, tiger192: 48 },
};
const WIDER_EMAILS = ['allow_display_name', 'require_display_name', 'allow_ip_domain', 'allow_underscores'];

function email(options: unknown): ValueFacts {
  const isWider =
    WIDER_EMAILS.some((key) => optionIn(options, key)) || optionIn(options, 'require_tld') === false;
  return isWider ? text('@') : text(undefined, { format: 'email' });
}

function matches(pattern: unknown, modifiers: unknown): ValueFacts {
  if (isRegExp(pattern)) return { type: 'string', pattern };
  try {
    return {
      type: 'string',
      pattern: new RegExp(String(pattern), typeof modifiers === 'string' ? modifiers : ''),
    };
  } catch {
    return text(String(pattern));
  }
}

function coordinate(limit: number): Rule {
  return partial(() => ({
    anyOf: [{ type: 'number' }, { type: 'string' }],
    weak: true,
    minimum: -limit,
    maximum: limit,
  }));
}

/** Each built-in decorator that checks a value, by its name. */
export const RULES: Readonly<Record<string, Rule>> = {
  IsDefined: exact(() => ({})),
  IsNotEmpty: exact(() => ({ minLength: 1 })),
  IsEmpty: lenient(exact(() => ({ enum: [''], nullable: true }))),
  Equals: partial((value) => (isJsonPrimitive(value) ? { const: value } : {})),
  NotEquals: lenient(partial((value) => ({ except: primitivesIn([value]) }))),
  IsIn: partial((values) => listOf(primitivesIn(values))),
  IsNotIn: lenient(partial((values) => ({ except: primitivesIn(values) }))),

  IsString: exact(() => text()),
  IsBoolean: exact(() => ({ type: 'boolean' })),
  IsInt: exact(() => ({ type: 'integer' })),
  // multipleOf 0.01 would refuse 0.07, so maxDecimalPlaces is left to run time.
  IsNumber: partial((options) => ({
    type: optionIn(options, 'maxDecimalPlaces') === 0 ? 'integer' : 'number',
  })),
  IsDate: exact(() => ({ type: 'instant' })),
  IsArray: exact(() => ({ type: 'array' })),
  IsObject: exact(() => ({ type: 'object' })),
  IsEnum: exact((source) => ({ enum: (source as EnumSource | undefined) ?? (() => source as EnumSource) })),
  IsInstance: partial((type) => ({ type: type as Class })),
  IsNotEmptyObject: partial(() => ({ type: 'object', minProperties: 1 })),

  Min: exact((minimum) => ({ type: 'number', minimum: numberIn(minimum) })),
  Max: exact((maximum) => ({ type: 'number', maximum: numberIn(maximum) })),
  IsPositive: exact(() => ({ type: 'number', exclusiveMinimum: 0 })),
  IsNegative: exact(() => ({ type: 'number', exclusiveMaximum: 0 })),
  // The validator cuts the divisor to a whole number.
  IsDivisibleBy: partial((divisor) => ({
    type: 'number',
    multipleOf: Math.abs(Math.trunc(Number(divisor))),
  })),
  IsLatitude: coordinate(90),
  IsLongitude: coordinate(180),
  MinDate: partial((date) => ({ type: 'instant', earliest: isDate(date) ? date : undefined })),
  MaxDate: partial((date) => ({ type: 'instant', latest: isDate(date) ? date : undefined })),

  ArrayMinSize: exact((size) => ({ type: 'array', minItems: numberIn(size) })),
  ArrayMaxSize: exact((size) => ({ type: 'array', maxItems: numberIn(size) })),
  ArrayNotEmpty: exact(() => ({ type: 'array', minItems: 1 })),
  ArrayUnique: partial(() => ({ type: 'array', distinct: true })),
  ArrayContains: partial((values) => {
    const allOf = primitivesIn(values).map((value) => ({ contains: { const: value } }));
    return { type: 'array', keywords: allOf.length > 0 ? { allOf } : undefined };
  }),
  ArrayNotContains: partial((values) => ({ type: 'array', items: { except: primitivesIn(values) } })),

  Length: exact((min, max) => text(undefined, { minLength: numberIn(min), maxLength: numberIn(max) })),
  MinLength: exact((min) => text(undefined, { minLength: numberIn(min) })),
  MaxLength: exact((max) => text(undefined, { maxLength: numberIn(max) })),
  // A character takes one to four bytes.
  IsByteLength: partial((min, max) =>
    text(undefined, { minLength: Math.ceil(Number(min) / 4) || undefined, maxLength: numberIn(max) }),
  ),
  Matches: partial(matches),
  Contains: exact((seed) => text(escapePattern(String(seed)))),
  NotContains: partial((seed) =>
    text(undefined, {
      keywords: typeof seed === 'string' && seed ? { not: { pattern: escapePattern(seed) } } : undefined,
    }),
  ),

  IsEmail: partial(email),
  IsUUID: partial(() => text(undefined, { format: 'uuid' })),
  // Neither format allows the zone of a link-local IPv6 address.
  IsIP: partial((version) =>
    Number(version) === 4 ? text(undefined, { format: 'ipv4' }) : text('^[0-9a-fA-F:.]+(%.+)?$'),
  ),
  // These accept dates with no time, week dates and more that the format date-time refuses.
  IsDateString: atLeastSpelled(ISO_8601),
  IsISO8601: atLeastSpelled(ISO_8601),
  IsRFC3339: atLeastSpelled(
    '^[0-9]{4}-[0-9]{2}-[0-9]{2}[ tT][0-9]{2}:[0-9]{2}:[0-9]{2}(\\.[0-9]+)?([zZ]|[+-][0-9]{2}:[0-9]{2})$',
  ),
  IsMilitaryTime: spelled('^([01][0-9]|2[0-3]):?[0-5][0-9]$'),
  IsBooleanString: exact(() => listOf(['true', 'false', '1', '0'])),
  IsNumberString: partial((options) => {
    if (optionIn(options, 'no_symbols')) return text('^[0-9]+$');
    return text(optionIn(options, 'locale') ? '[0-9]$' : '^[+-]?([0-9]*\\.)?[0-9]+$');
  }),
  IsAlpha: partial((locale = 'en-US') => text(locale === 'en-US' ? '^[A-Za-z]+$' : undefined)),
  IsAlphanumeric: partial((locale = 'en-US') => text(locale === 'en-US' ? '^[0-9A-Za-z]+$' : undefined)),
  IsAscii: spelled('^[\\x00-\\x7F]+$'),
  IsLowercase: atLeastSpelled('^[^A-Z]*$'),
  IsUppercase: atLeastSpelled('^[^a-z]*$'),
  IsBase32: atLeastSpelled('^[A-Z2-7]+=*$'),
  IsBase58: spelled('^[1-9A-HJ-NP-Za-km-z]*$'),
  IsBase64: partial((options) =>
    text(optionIn(options, 'urlSafe') ? '^[A-Za-z0-9_-]*={0,2}$' : '^[A-Za-z0-9+/]*={0,2}$'),
  ),
  IsHexadecimal: spelled(`^(0[xXhH])?${HEX}+$`),
  IsOctal: spelled('^(0[oO])?[0-7]+$'),
  IsHexColor: spelled(`^#?(${HEX}{3,4}|${HEX}{6}|${HEX}{8})$`),
  IsHash: partial((algorithm) => text(`^${HEX}{${HASH_LENGTHS[String(algorithm)] ?? '1,'}}$`)),
  IsMongoId: partial(() => text(`^(0[xXhH])?${HEX}+$`, { minLength: 24, maxLength: 24 })),
  IsEthereumAddress: spelled(`^0[xX]${HEX}{40}$`),
  IsFirebasePushId: spelled('^[A-Za-z0-9_-]{20}$'),
  IsPort: atLeastSpelled('^[+-]?[0-9]+$'),
  IsEAN: atLeastSpelled('^([0-9]{8}|[0-9]{13,14})$'),
  IsISO31661Alpha2: partial(() => text(undefined, { maxLength: 2 })),
  IsISO31661Alpha3: partial(() => text(undefined, { maxLength: 3 })),
  IsISO31661Numeric: atLeastSpelled('^[0-9]{3}$'),
  IsISO4217CurrencyCode: partial(() => text(undefined, { maxLength: 3 })),
  IsISO6391: atLeastSpelled('^[a-z]{2}$'),
  IsStrongPassword: partial((options) => {
    const isScore = optionIn(options, 'returnScore');
    // The validator counts an astral character twice, so only half of its bound is certain.
    return text(undefined, {
      minLength: isScore ? undefined : (numberIn(optionIn(options, 'minLength')) ?? 8) / 2,
    });
  }),

  // It accepts example.com, which the format uri refuses.
  IsUrl: CHECKED_TEXT,
  IsBIC: CHECKED_TEXT,
  IsBtcAddress: CHECKED_TEXT,
  IsCreditCard: CHECKED_TEXT,
  IsCurrency: CHECKED_TEXT,
  IsDataURI: CHECKED_TEXT,
  IsDecimal: CHECKED_TEXT,
  IsFQDN: CHECKED_TEXT,
  IsFullWidth: CHECKED_TEXT,
  IsHalfWidth: CHECKED_TEXT,
  IsHSL: CHECKED_TEXT,
  IsIBAN: CHECKED_TEXT,
  IsIdentityCard: CHECKED_TEXT,
  IsISBN: CHECKED_TEXT,
  IsISIN: CHECKED_TEXT,
  IsISRC: CHECKED_TEXT,
  IsISSN: CHECKED_TEXT,
  IsJSON: CHECKED_TEXT,
  IsJWT: CHECKED_TEXT,
  IsLatLong: CHECKED_TEXT,
  IsLocale: CHECKED_TEXT,
  IsMACAddress: CHECKED_TEXT,
  IsMagnetURI: CHECKED_TEXT,
  IsMimeType: CHECKED_TEXT,
  IsMobilePhone: CHECKED_TEXT,
  IsMultibyte: CHECKED_TEXT,
  IsPassportNumber: CHECKED_TEXT,
  IsPhoneNumber: CHECKED_TEXT,
  IsPostalCode: CHECKED_TEXT,
  IsRgbColor: CHECKED_TEXT,
  IsSemVer: CHECKED_TEXT,
  IsSurrogatePair: CHECKED_TEXT,
  IsTaxId: CHECKED_TEXT,
  IsTimeZone: CHECKED_TEXT,
  IsVariableWidth: CHECKED_TEXT,
};

/** The built-in decorators that steer the others and check no value themselves. */
export const STEERING_DECORATORS = [
  'Allow',
  'IsOptional',
  'ValidateIf',
  'ValidateNested',
  'ValidatePromise',
  'Validate',
  'ValidateBy',
];

// The registry has each decorator's name in another letter case, and Length as isLength.
const BY_REGISTERED_NAME = new Map(
  Object.entries(RULES).map(([decorator, rule]) => [
    decorator === 'Length' ? 'islength' : decorator.toLowerCase(),
    { decorator, rule },
  ]),
);

export function ruleNamed(registeredName: string): { decorator: string; rule: Rule } | undefined {
  return BY_REGISTERED_NAME.get(registeredName.toLowerCase());
}
