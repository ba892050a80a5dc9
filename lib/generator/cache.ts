import { isMap, isRegExp } from '../model/builtins';
import { isPlainObject } from '../model/json';

const ids = new WeakMap<object, number>();
let lastId = 0;

function idOf(value: object): number {
  if (!ids.has(value)) ids.set(value, ++lastId);
  return ids.get(value) ?? 0;
}

function spell(_: string, value: unknown): unknown {
  if (typeof value === 'bigint' || isRegExp(value)) return { [typeof value]: String(value) };
  if (isMap(value)) return [...value];
  const isData =
    typeof value === 'object'
      ? value === null || Array.isArray(value) || isPlainObject(value)
      : typeof value !== 'function';
  return isData ? value : { id: idOf(value as object) };
}

/** Equal for equal options: data by value, classes and functions by identity. */
export function keyOf<Options extends object>(
  options: Options,
  keys: readonly (keyof Options & string)[],
): string {
  let key = '';
  for (const name of keys) {
    const value = options[name];
    if (value === undefined) continue;
    key += `${name}=${typeof value === 'object' ? JSON.stringify(value, spell) : String(value)};`;
  }
  return key;
}

const MAX_ENTRIES = 16;

/** Holds its roots weakly, and a bounded number of results for each. */
export class RootCache<Value> {
  readonly #byRoot = new WeakMap<object, Map<string, Value>>();

  get(root: object, key: string): Value | undefined {
    return this.#byRoot.get(root)?.get(key);
  }

  set(root: object, key: string, value: Value): Value {
    const entries = this.#byRoot.get(root) ?? new Map<string, Value>();
    entries.delete(key);
    if (entries.size >= MAX_ENTRIES) entries.delete(entries.keys().next().value ?? '');
    this.#byRoot.set(root, entries.set(key, value));
    return value;
  }
}
