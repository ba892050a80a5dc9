import fc from 'fast-check';
import { integerBounds } from '../../lib/model/queries';

const WORDS = fc.constantFrom('a', 'b', 'Z', '7', ' ', '<', '&', '"', 'é', '😀');
const FORMATS = {
  uuid: fc.uuid(),
  email: fc.stringMatching(/^[a-z]{1,6}@example\.com$/),
  ipv4: fc.ipV4(),
};
const INSTANTS = fc
  .date({ min: new Date('1900-01-01'), max: new Date('2200-01-01'), noInvalidDate: true })
  .map((date) => date.toISOString());
const ANYTHING = fc.constantFrom(null, true, 0, 1.5, 'text', [], [1, 'two'], {}, { free: { form: 1 } });
const MAX_RECURSION = 2;

function strings({ format, patterns, minLength = 0, maxLength = minLength + 6 }) {
  if (format) return FORMATS[format];
  return patterns
    ? fc.stringMatching(new RegExp(patterns[0]))
    : fc.string({ unit: WORDS, minLength, maxLength });
}

function integers(type) {
  const { minimum = -(2 ** 45), maximum = 2 ** 45, multipleOf = 1 } = integerBounds(type);
  return fc
    .integer({ min: Math.ceil(minimum / multipleOf) + 0, max: Math.floor(maximum / multipleOf) })
    .map((count) => count * multipleOf + 0);
}

/** Eighths, which a 32-bit float holds exactly. */
function floats({ minimum = -1000, maximum = 1000, exclusiveMinimum, exclusiveMaximum }) {
  const min = exclusiveMinimum === undefined ? minimum * 8 : exclusiveMinimum * 8 + 1;
  const max = exclusiveMaximum === undefined ? maximum * 8 : exclusiveMaximum * 8 - 1;
  return fc.integer({ min, max }).map((eighths) => eighths / 8);
}

function decimals({ encoding, precision = 9, scale = 2 }) {
  const whole = fc.integer({ min: 1 - 10 ** (precision - scale), max: 10 ** (precision - scale) - 1 });
  const text = whole.map((digits) => (scale === 0 ? `${digits}` : `${digits}.${'5'.padStart(scale, '2')}`));
  return encoding === 'number' ? text.map(Number) : text;
}

/** Valid JSON values of a type, in the form that output gives: lists for occurrences, text for big numbers. */
export function valuesOf(type, open = []) {
  const inner = (child) => valuesOf(child, open);
  const sized = { minLength: type.minItems ?? 0, maxLength: type.maxItems ?? 3 };
  switch (type.kind) {
    case 'string':
      return strings(type);
    case 'boolean':
      return fc.boolean();
    case 'integer':
      return integers(type);
    case 'float':
      return floats(type);
    case 'bigint':
      return type.encoding === 'number'
        ? fc.integer({ min: type.unsigned ? 0 : -1e9, max: 1e9 })
        : fc.bigInt({ min: type.unsigned ? 0n : -(2n ** 63n), max: 2n ** 63n - 1n }).map(String);
    case 'decimal':
      return decimals(type);
    case 'instant':
      return INSTANTS;
    case 'date':
      return INSTANTS.map((text) => text.slice(0, 10));
    case 'time':
      return INSTANTS.map((text) => text.slice(11, 19));
    case 'bytes':
      return fc.uint8Array({ maxLength: 6 }).map((bytes) => Buffer.from(bytes).toString('base64'));
    case 'constant':
      return fc.constant(type.value);
    case 'enum':
      return fc.constantFrom(...type.members.map(({ value }) => value));
    case 'any':
      return ANYTHING;
    case 'coercible':
      return fc.integer({ min: -999, max: 999 }).map(String);
    case 'array':
    case 'occurrences':
      return fc.array(inner(type.items), sized);
    case 'set':
      return fc.uniqueArray(inner(type.items), { ...sized, selector: (item) => JSON.stringify(item) });
    case 'tuple':
      return fc
        .tuple(
          fc.tuple(...type.elements.map(inner)),
          type.rest ? fc.array(inner(type.rest), { maxLength: 2 }) : fc.constant([]),
        )
        .map(([elements, rest]) => [...elements, ...rest]);
    case 'map':
      return fc.dictionary(fc.constantFrom('a', 'two words', 'é', 'toString'), inner(type.values), {
        noNullPrototype: true,
      });
    case 'union':
      return fc.oneof(...type.members.map(inner));
    case 'taggedUnion':
      return fc.oneof(...type.members.map((member) => inner(member.type)));
    case 'nullable':
      return fc.option(inner(type.type), { freq: 3 });
    case 'reference':
      return inner(type.type);
    case 'record': {
      const isDeep = open.filter((record) => record === type).length >= MAX_RECURSION;
      const attributes = type.attributes.filter(({ required }) => required || !isDeep);
      return fc.record(
        Object.fromEntries(attributes.map(({ name, type: own }) => [name, valuesOf(own, [...open, type])])),
        {
          requiredKeys: attributes.filter(({ required }) => required).map(({ name }) => name),
          noNullPrototype: true,
        },
      );
    }
    default:
      throw new Error(`No values for the kind ${type.kind}.`);
  }
}

const STRANGERS = [
  ...[null, true, 0, -1, 1.5, 3, 128, 1e6, 2 ** 31, 1e21, '', 'x', '12', '-1.5', 'RED', 'fixed', 'QQ=='],
  ...['2024-02-30', '2024-02-29', '2024-02-29T10:00:00Z', '2024-02-29T10:00:00', '24:00', 'a'.repeat(20)],
  ...[[], [null], [1, 1], {}, { kind: 'variant0' }],
];

/** JSON values that differ from this one in one place, so that most are narrowly invalid. */
export function mutationsOf(value) {
  const replaced = fc.constantFrom(...STRANGERS);
  if (typeof value !== 'object' || value === null) return replaced;
  const entries = Object.entries(value);
  const rebuild = (changed) =>
    Array.isArray(value) ? changed.map(([, member]) => member) : Object.fromEntries(changed);
  const added = replaced.map((member) => rebuild([...entries, ['extra', member]]));
  if (entries.length === 0) return fc.oneof(replaced, added);
  const index = fc.nat(entries.length - 1);
  const inside = index.chain((at) =>
    mutationsOf(entries[at][1]).map((member) => rebuild(entries.with(at, [entries[at][0], member]))),
  );
  return fc.oneof(
    { arbitrary: inside, weight: 8 },
    replaced,
    added,
    index.map((at) => rebuild(entries.toSpliced(at, 1))),
    index.map((at) => rebuild([...entries, entries[at]])),
  );
}
