import { isBytes, isDate, isMap, isSet, toBase64 } from './builtins';

/** Text that is the same for equal values, whatever the order of their keys. The value must have no cycle. */
export function jsonIdentity(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return `[${value.map(jsonIdentity).join()}]`;
  if (isSet(value)) return `[${Array.from(value, jsonIdentity).sort().join()}]`;
  if (isDate(value)) return JSON.stringify(value);
  if (isBytes(value)) return `"${toBase64(value)}"`;
  const members = (isMap(value) ? [...value] : Object.entries(value))
    .filter(([, member]) => member !== undefined)
    .map(([key, member]) => `${jsonIdentity(key)}:${jsonIdentity(member)}`);
  return `{${members.sort().join()}}`;
}

/** The narrowest JSON Schema `type` of a value. */
export function jsonTypeOf(value: unknown): string {
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'array';
  return Number.isInteger(value) ? 'integer' : typeof value;
}
