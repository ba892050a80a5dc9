import type { DataType, Named } from './types';

export type NamedType = Extract<
  DataType,
  { kind: 'record' | 'enum' | 'union' | 'taggedUnion' | 'reference' }
>;

export function isNamed(type: DataType): type is NamedType & { name: string } {
  return (type as Named).name !== undefined;
}

export function qualifiedName({ name = 'Anonymous', namespace }: Named): string {
  return namespace ? `${namespace}.${name}` : name;
}

/** A name that needs no escape in a URI, a JSON Pointer or an OpenAPI component key. */
export function uriSafe(name: string): string {
  if (/^[\w.-]+$/.test(name)) return name;
  const safe = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^\w.-]/gu, (character) =>
      /\p{L}/u.test(character) ? `u${character.codePointAt(0)?.toString(16)}` : '_',
    );
  return safe || '_';
}

/** Hands out distinct names: the second `User` is `User_2`. */
export class UniqueNames {
  readonly #lastSuffix = new Map<string, number>();

  take(wanted: string): string {
    let suffix = this.#lastSuffix.get(wanted) ?? 1;
    let name = wanted;
    while (this.#lastSuffix.has(name)) name = `${wanted}_${++suffix}`;
    this.#lastSuffix.set(name, 1).set(wanted, suffix);
    return name;
  }

  /** Distinct legal names. One that is legal as it stands is never given to another. */
  takeAll(wanted: readonly string[], toLegal: (name: string) => string): string[] {
    const kept = wanted.map((name) => (toLegal(name) === name ? this.take(name) : undefined));
    return wanted.map((name, index) => kept[index] ?? this.take(toLegal(name)));
  }
}
