import { subschemasOf, type JsonSchema } from '../json-schema/schema';
import { writeNullable } from '../json-schema/write-nullable';
import { cloneJson, isObject, setOwn } from '../model/json';

const STRUCTURE = [
  'type',
  'properties',
  'required',
  'additionalProperties',
  'items',
  'anyOf',
  'enum',
  'const',
  '$ref',
  '$defs',
];
const BOUNDS = [
  'minimum',
  'maximum',
  'exclusiveMinimum',
  'exclusiveMaximum',
  'multipleOf',
  'minItems',
  'maxItems',
  'pattern',
];
const KEPT = new Set([...STRUCTURE, ...BOUNDS, 'title', 'description', 'default', 'format']);
const DROPPED = new Set(['$schema', '$id', 'readOnly', 'writeOnly', 'discriminator']);
const FORMATS = ['date-time', 'time', 'date', 'duration', 'email', 'hostname', 'ipv4', 'ipv6', 'uuid'];

/** What keeps a schema from strict mode, if anything does. */
export function obstacleToStrict(schema: JsonSchema, path = '#'): string | undefined {
  if (schema.prefixItems) return `${path} is a tuple`;
  if (schema.additionalProperties) return `${path} is an object with free keys`;
  if (!(schema.type ?? schema.$ref ?? schema.anyOf ?? schema.oneOf)) return `${path} allows any value`;
  for (const [segments, inner] of subschemasOf(schema)) {
    const isStructure = STRUCTURE.includes(segments[0] ?? '') || segments[0] === 'oneOf';
    const obstacle = isStructure && obstacleToStrict(inner, [path, ...segments].join('/'));
    if (obstacle) return obstacle;
  }
  return undefined;
}

function takesNull({ type, anyOf }: JsonSchema): boolean {
  return [type].flat().includes('null') || (anyOf?.some(takesNull) ?? false);
}

function isKept(keyword: string, value: unknown): boolean {
  if (keyword === 'format') return FORMATS.includes(value as string);
  if (keyword === 'pattern') return !/\(\?<?[=!]/.test(value as string);
  return KEPT.has(keyword);
}

/** Every property becomes required. One with neither a default nor null gets null to stand for absence. */
function requireAll(schema: JsonSchema): void {
  const { properties = {}, required = [] } = schema;
  for (const [name, property] of Object.entries(properties)) {
    if (required.includes(name) || property.default !== undefined || takesNull(property)) continue;
    const { description, ...value } = property;
    setOwn(properties, name, { ...writeNullable(value), ...(description !== undefined && { description }) });
  }
  schema.required = Object.keys(properties);
}

function rewrite(schema: JsonSchema): void {
  if (schema.oneOf) {
    schema.anyOf = schema.oneOf;
    delete schema.oneOf;
    delete schema.type;
  }
  if (isObject(schema.properties)) requireAll(schema);
  if (schema.default === null) delete schema.default;

  const rules: string[] = [];
  for (const [keyword, value] of Object.entries(schema)) {
    if (isKept(keyword, value)) continue;
    if (!DROPPED.has(keyword)) rules.push(`${keyword}: ${JSON.stringify(value)}`);
    delete schema[keyword];
  }
  if (rules.length > 0)
    schema.description = [schema.description, `(${rules.join(', ')})`].filter(Boolean).join(' ');

  for (const [, inner] of subschemasOf(schema)) rewrite(inner);
  if (schema.$ref !== undefined && Object.keys(schema).length > 1) {
    schema.anyOf = [{ $ref: schema.$ref }];
    delete schema.$ref;
  }
}

/** The strict form of a 2020-12 schema. A rule that strict mode does not take moves into the description. */
export function toStrictSchema(schema: JsonSchema): JsonSchema {
  const strict = cloneJson(schema);
  rewrite(strict);
  return strict;
}
