import {
  isJsonPrimitive,
  isObject,
  isPlainObject,
  setOwn,
  type JsonObject,
  type JsonPrimitive,
} from '../../lib/model/json';
import { toJsonValue } from '../../lib/model/to-json-value';
import type { Class } from '../../lib/model/types';
import { isClass } from '../../lib/reflection/classes';
import type { EnumSource, PropertyFacts, TypeSpec, ValueFacts } from '../../lib/reflection/facts';
import { callThunk } from '../../lib/reflection/shapes';

/** The options of `@ApiProperty`, or an OpenAPI schema nested in them. */
export type ApiOptions = Readonly<Record<string, unknown>>;

/** Finds the class that a `$ref` names. */
export type FindModel = (name: string) => Class | undefined;

const NUMBERS = ['multipleOf', 'minLength', 'maxLength', 'minProperties', 'maxProperties'] as const;
const CARRIED = ['not', 'xml', 'externalDocs', 'patternProperties', 'contentEncoding', 'contentMediaType'];
const FORMATS = new Map<string, ValueFacts>([
  ['integer int32', { type: 'integer', bits: 32 }],
  ['integer int64', { type: 'integer', bits: 64 }],
  ['number int32', { type: 'integer', bits: 32 }],
  ['number int64', { type: 'integer', bits: 64 }],
]);

const numberIn = (value: unknown) => (typeof value === 'number' ? value : undefined);
const textIn = (value: unknown) => (typeof value === 'string' ? value : undefined);
const flagIn = (value: unknown) => (typeof value === 'boolean' ? value : undefined);

function readReference(ref: string, find: FindModel): ValueFacts {
  const name = ref.slice(ref.lastIndexOf('/') + 1);
  const type = find(name);
  const fix = 'List the class in @ApiExtraModels on this class, or in the option swagger.models.';
  return type ? { type } : { unknown: { cause: `Its $ref names ${name}, which is no known class.`, fix } };
}

function readProperties(
  { properties, required, additionalProperties, patternProperties }: ApiOptions,
  find: FindModel,
): ValueFacts {
  // Keys that match a pattern are no additional properties, so they need not have that type.
  const isTyped = isObject(additionalProperties) && !patternProperties;
  const items = isTyped ? readValue(additionalProperties, find, true) : undefined;
  const isOpen = additionalProperties === true || patternProperties !== undefined;
  if (!isObject(properties))
    return additionalProperties === false && !isOpen ? { properties: {} } : { type: 'object', items };

  const facts: Record<string, PropertyFacts> = {};
  for (const [name, options] of Object.entries(properties as Record<string, ApiOptions>)) {
    const isRequired = Array.isArray(required)
      ? required.includes(name)
      : (options.selfRequired ?? options.required) === true;
    setOwn(facts, name, { ...readProperty(options, find, true), optional: !isRequired });
  }
  return { properties: facts, items: items ?? (isOpen ? { type: 'any' } : undefined) };
}

function readType(options: ApiOptions, find: FindModel): ValueFacts {
  const { type, $ref, allOf, format } = options;
  const alternatives = options.oneOf ?? options.anyOf;
  if (typeof $ref === 'string') return readReference($ref, find);
  if (Array.isArray(alternatives))
    return readAlternatives(alternatives as ApiOptions[], options.discriminator, find);
  if (Array.isArray(allOf)) {
    if (allOf.length === 1) return readValue(allOf[0] as ApiOptions, find, true);
    return {
      problem: {
        code: 'inexpressible',
        cause: 'Its allOf of several schemas is not read.',
        fix: 'Use a class made with IntersectionType.',
      },
    };
  }
  if (options.const !== undefined && isJsonPrimitive(options.const)) return { const: options.const };
  if (options.enum !== undefined) return readEnum(options);
  if (Array.isArray(type) && type.length > 1)
    return { anyOf: type.map((member: unknown) => readType({ ...options, type: member }, find)) };
  if (type === 'object' || options.properties || options.additionalProperties)
    return readProperties(options, find);
  if (type === 'file') return { type: 'bytes' };
  if ((type === 'string' || type === String) && (format === 'binary' || format === 'byte'))
    return { type: 'bytes' };
  return (
    FORMATS.get(`${type === Number ? 'number' : textIn(type)} ${textIn(format)}`) ??
    readTypeOption(type, find)
  );
}

function readTypeOption(type: unknown, find: FindModel): ValueFacts {
  if (type === undefined || type === Object) return {};
  if (Array.isArray(type)) return { type: 'array', items: readTypeOption(type[0], find) };
  if (typeof type === 'function' && !isClass(type) && type !== BigInt) {
    const { value, failure } = callThunk(type as () => unknown);
    return failure ? { type: type } : readTypeOption(value, find);
  }
  // The compiler plugin writes an inline object type as its properties' options.
  if (isPlainObject(type) && Object.values(type).every(isObject))
    return readProperties({ properties: type }, find);
  return { type: type as TypeSpec };
}

function readAlternatives(
  alternatives: readonly ApiOptions[],
  discriminator: unknown,
  find: FindModel,
): ValueFacts {
  const anyOf = alternatives.map((alternative) => readValue(alternative, find, true));
  const classes = anyOf.map(({ type }) => type).filter(isClass);
  if (
    !isObject(discriminator) ||
    typeof discriminator.propertyName !== 'string' ||
    classes.length < anyOf.length
  )
    return { anyOf };

  const mapped = Object.entries(isObject(discriminator.mapping) ? discriminator.mapping : {}).map(
    ([value, ref]) => [value, readReference(String(ref), find).type as Class] as const,
  );
  return {
    subtypes: { tag: discriminator.propertyName, classes: mapped.length > 0 ? new Map(mapped) : classes },
  };
}

function readEnum(options: ApiOptions): ValueFacts {
  const description = isObject(options.enumSchema) ? textIn(options.enumSchema.description) : undefined;
  const name = textIn(options.enumName);
  const names = options['x-enumNames'];
  const values = options.enum as EnumSource;
  const isNamed = Array.isArray(names) && Array.isArray(values) && names.length === values.length;
  return {
    enum: isNamed
      ? Object.fromEntries(names.map((member, index) => [String(member), values[index] as JsonPrimitive]))
      : values,
    enumFacts: name === undefined ? undefined : { name, description },
  };
}

function readBound(inclusive: unknown, exclusive: unknown): [number | undefined, number | undefined] {
  return exclusive === true ? [undefined, numberIn(inclusive)] : [numberIn(inclusive), numberIn(exclusive)];
}

/** What Swagger moves to the items when the property is an array. */
function readScalarBounds(options: ApiOptions): ValueFacts {
  const [minimum, exclusiveMinimum] = readBound(options.minimum, options.exclusiveMinimum);
  const [maximum, exclusiveMaximum] = readBound(options.maximum, options.exclusiveMaximum);
  const facts = { minimum, exclusiveMinimum, maximum, exclusiveMaximum, format: textIn(options.format) };
  for (const key of NUMBERS) Object.assign(facts, { [key]: numberIn(options[key]) });
  return { ...facts, pattern: options.pattern as string | RegExp | undefined };
}

function readKeywords(options: ApiOptions): JsonObject | undefined {
  const isCarried = (key: string) =>
    key.startsWith('x-')
      ? key !== 'x-enumNames'
      : CARRIED.includes(key) || (key === 'const' && !isJsonPrimitive(options.const));
  const entries = Object.keys(options)
    .filter(isCarried)
    .map((key) => [key, toJsonValue(options[key])] as const)
    // A reference in there would point into a document that this schema is no part of.
    .filter(([, json]) => json !== undefined && !JSON.stringify(json).includes('"$ref"'));
  return entries.length > 0 ? (Object.fromEntries(entries) as JsonObject) : undefined;
}

function readExamples({ example, examples }: ApiOptions): unknown[] | undefined {
  const valueOf = (entry: unknown) => (isObject(entry) && 'value' in entry ? entry.value : entry);
  const listed: unknown[] = Array.isArray(examples)
    ? examples
    : isObject(examples)
      ? Object.values(examples).map(valueOf)
      : [];
  return example === undefined ? (listed.length > 0 ? listed : undefined) : [example, ...listed];
}

/** The description of the property itself is an annotation, which the properties file decides on. */
function readValue(options: ApiOptions, find: FindModel, isNested: boolean): ValueFacts {
  const { isArray, items, type } = options;
  const own: ValueFacts = {
    minItems: numberIn(options.minItems),
    maxItems: numberIn(options.maxItems),
    uniqueItems: flagIn(options.uniqueItems),
    nullable: flagIn(options.nullable),
    title: textIn(options.title),
    description: isNested ? textIn(options.description) : undefined,
    deprecated: flagIn(options.deprecated),
    examples: readExamples(options),
    keywords: readKeywords(options),
  };
  const bounds = readScalarBounds(options);
  if (type === 'array' || isObject(items)) {
    const { enumName, enumSchema } = options;
    const stated = { enumName, enumSchema, 'x-enumNames': options['x-enumNames'] };
    // With no items, Swagger takes an enum or a list of alternatives to be about them.
    const element = isObject(items)
      ? readValue({ ...stated, ...items }, find, true)
      : readType({ ...options, type: undefined }, find);
    return { ...own, type: 'array', items: element, innermost: bounds };
  }
  const read = readType(options, find);
  if (isArray && type !== Array) return { ...own, type: 'array', items: read, innermost: bounds };
  // The enum of a property that is declared as an array describes its elements.
  if (read.enum !== undefined && !isNested) return { ...own, innermost: { ...bounds, ...read } };
  const isAnything = isNested && Object.keys(read).length === 0;
  return {
    ...read,
    ...own,
    nullable: own.nullable ?? read.nullable,
    ...(isAnything && { type: 'any' }),
    innermost: bounds,
  };
}

export function readProperty(options: ApiOptions, find: FindModel, isNested = false): PropertyFacts {
  const required = flagIn(options.selfRequired) ?? flagIn(options.required);
  return {
    ...readValue(options, find, isNested),
    optional: required === undefined ? undefined : !required,
    default: options.default,
    readOnly: flagIn(options.readOnly),
    writeOnly: flagIn(options.writeOnly),
  };
}
