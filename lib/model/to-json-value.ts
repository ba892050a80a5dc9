import { isBytes, isDate, isMap, isSet, toBase64 } from './builtins';
import { isJsonPrimitive, setOwn, type JsonObject, type JsonValue } from './json';

const MAX_DEPTH = 32;

/** The JSON form of a default or an example; undefined for a cycle, a function, NaN and the like. */
export function toJsonValue(value: unknown, ancestors: readonly unknown[] = []): JsonValue | undefined {
  if (isJsonPrimitive(value)) return value;
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || ancestors.length > MAX_DEPTH || ancestors.includes(value))
    return undefined;
  if (isDate(value)) return Number.isNaN(value.getTime()) ? undefined : value.toISOString();
  if (isBytes(value)) return toBase64(value);

  const inside = [...ancestors, value];
  if ('toJSON' in value && typeof value.toJSON === 'function') {
    return toJsonValue((value.toJSON as () => unknown).call(value), inside);
  }
  if (Array.isArray(value) || isSet(value)) {
    const items = Array.from(value as Iterable<unknown>, (item) => toJsonValue(item, inside));
    return items.includes(undefined) ? undefined : (items as JsonValue[]);
  }
  const object: JsonObject = {};
  for (const [key, member] of isMap(value) ? value : Object.entries(value)) {
    if (member === undefined) continue;
    const json = toJsonValue(member, inside);
    if (json === undefined) return undefined;
    setOwn(object, String(key), json);
  }
  return object;
}
