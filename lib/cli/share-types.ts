import { isObject, isPlainObject, setOwn } from '../model/json';
import { qualifiedName } from '../model/names';
import type { DataType } from '../model/types';

// Each schema file is read on its own, so a type that several of them use arrives once for each.

type Part = Record<string, unknown>;

const isPart = (value: unknown): value is Part => Array.isArray(value) || isPlainObject(value);

const hasName = (part: Part) => typeof part.kind === 'string' && typeof part.name === 'string';

const notesOf = (part: Part): Part => (isObject(part.notes) ? part.notes : {});

/** A file's root has its `$id` and the given namespace, and has neither where a reference leads to it. */
function comparable(part: Part, other: Part, namespace: string | undefined): Part {
  if (!hasName(part)) return part;
  return { namespace, ...part, notes: { $id: notesOf(other).$id, ...notesOf(part) } };
}

/** The pairs of parts that match, if two types are alike all through; they may refer to themselves. */
function matchOf(
  first: Part,
  second: Part,
  shared: ReadonlyMap<Part, Part>,
  namespace: string | undefined,
): [Part, Part][] | undefined {
  const pairs: [Part, Part][] = [[first, second]];
  const seen = new Map([[second, new Set([first])]]);
  for (const [one, other] of pairs) {
    const [left, right] = [comparable(one, other, namespace), comparable(other, one, namespace)];
    const keys = Object.keys(left);
    if (Array.isArray(left) !== Array.isArray(right) || keys.length !== Object.keys(right).length)
      return undefined;
    for (const key of keys) {
      if (!Object.hasOwn(right, key)) return undefined;
      const [a, b] = [left[key], right[key]].map((value) => shared.get(value as Part) ?? value);
      if (a === b) continue;
      if (!isPart(a) || !isPart(b)) return undefined;
      const partners = seen.get(b) ?? new Set();
      if (!partners.has(a)) pairs.push([a, b]);
      seen.set(b, partners.add(a));
    }
  }
  return pairs;
}

/** Every part below the roots, with those that hold it. The roots come first. */
function holdersIn(roots: readonly Part[]): Map<Part, Part[]> {
  const holders = new Map(roots.map((root): [Part, Part[]] => [root, []]));
  for (const part of holders.keys())
    for (const value of Object.values(part).filter(isPart)) {
      if (!holders.has(value)) holders.set(value, []);
      holders.get(value)?.push(part);
    }
  return holders;
}

/** For each named type that repeats an earlier one, that one. */
function repeatsAmong(parts: readonly Part[], namespace: string | undefined): Map<Part, Part> {
  const ranks = new Map(parts.map((part, index) => [part, index]));
  const shared = new Map<Part, Part>();
  const kept = new Map<string, Part[]>();
  for (const part of parts) {
    if (!hasName(part) || shared.has(part)) continue;
    const name = qualifiedName({ namespace, ...part });
    const others = kept.get(name) ?? [];
    let pairs: [Part, Part][] | undefined;
    for (const other of others) pairs ??= matchOf(other, part, shared, namespace);
    if (!pairs) kept.set(name, [...others, part]);
    for (const pair of pairs ?? []) {
      const [early, late] = pair.sort((a, b) => (ranks.get(a) ?? 0) - (ranks.get(b) ?? 0));
      if (hasName(late) && !shared.has(late)) shared.set(late, early);
    }
  }
  return shared;
}

/** The roots, with one type for all those that have the same name and content. */
export function shareTypes(types: readonly DataType[], namespace?: string): DataType[] {
  const roots = types as readonly unknown[] as Part[];
  const holders = holdersIn(roots);
  const shared = repeatsAmong([...holders.keys()], namespace);

  // Types are frozen, so whatever leads to a repeat is copied.
  const changed = new Set(shared.keys());
  for (const part of changed) for (const holder of holders.get(part) ?? []) changed.add(holder);
  const copies = new Map([...changed].map((part) => [part, (Array.isArray(part) ? [] : {}) as Part]));
  const finalOf = (value: unknown): unknown => {
    let part = value as Part;
    while (shared.has(part)) part = shared.get(part) as Part;
    return copies.get(part) ?? part;
  };
  for (const [part, copy] of copies)
    for (const [key, value] of Object.entries(part)) setOwn(copy, key, finalOf(value));
  return roots.map(finalOf) as DataType[];
}
