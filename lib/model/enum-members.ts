import { isJsonPrimitive, type JsonPrimitive } from './json';
import type { EnumMember } from './types';

/** A TypeScript enum, or a list of values. */
export type EnumSource = Readonly<Record<string, JsonPrimitive>> | readonly JsonPrimitive[];

export function enumMembers(source: EnumSource): EnumMember[] {
  if (Array.isArray(source)) return [...new Set(source)].filter(isJsonPrimitive).map((value) => ({ value }));
  const object = source as Readonly<Record<string, unknown>>;
  const members = new Map<unknown, EnumMember>();
  for (const [name, value] of Object.entries(object)) {
    // A numeric enum also maps each number back to its name.
    const isReverse =
      typeof value === 'string' && typeof object[value] === 'number' && String(object[value]) === name;
    if (!isReverse && isJsonPrimitive(value) && !members.has(value)) members.set(value, { name, value });
  }
  return [...members.values()];
}
