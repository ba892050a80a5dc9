import { jsonIdentity } from './json-identity';

export function isEqual(a: unknown, b: unknown): boolean {
  return a === b || (typeof a === 'object' && typeof b === 'object' && jsonIdentity(a) === jsonIdentity(b));
}

/** The position of each item that equals an earlier one, with the position of that one. Linear. */
export function repeatsIn(items: readonly unknown[]): [index: number, first: number][] {
  const repeats: [number, number][] = [];
  if (items.length < 2) return repeats;
  const primitives = new Map<unknown, number>();
  const objects = new Map<unknown, number>();
  items.forEach((item, index) => {
    const [seen, key] = typeof item === 'object' ? [objects, jsonIdentity(item)] : [primitives, item];
    const first = seen.get(key);
    if (first === undefined) seen.set(key, index);
    else repeats.push([index, first]);
  });
  return repeats;
}
