import { ownMetadataKeys } from './metadata-observer';

export type Metadata = ReadonlyMap<unknown, unknown>;

function isSame(now: unknown, then: unknown): boolean {
  if (now === then) return true;
  return (
    Array.isArray(now) &&
    Array.isArray(then) &&
    now.length === then.length &&
    now.every((item, i) => item === then[i])
  );
}

/** Remembers what a reflection read, so that a decorator applied later is noticed. */
export class Snapshot {
  readonly #probes: [probe: () => unknown, value: unknown][] = [];
  readonly #metadata = new Map<object, Map<string | undefined, Metadata>>();
  #isProvisional = false;

  watch<T>(probe: () => T): T {
    const value = probe();
    this.#probes.push([probe, value]);
    return value;
  }

  /** All own `Reflect` metadata of a class, prototype or member. */
  metadata(target: object, member?: string): Metadata {
    let members = this.#metadata.get(target);
    if (!members) this.#metadata.set(target, (members = new Map<string | undefined, Metadata>()));
    const known = members.get(member);
    if (known) return known;

    const entries = new Map<unknown, unknown>();
    for (const key of ownMetadataKeys(target, member))
      entries.set(key, Reflect.getOwnMetadata(key, target, member as string));
    members.set(member, entries);
    return entries;
  }

  /** For a result that may come out differently next time, such as one read in the middle of a circular import. */
  markProvisional(): void {
    this.#isProvisional = true;
  }

  isCurrent(): boolean {
    if (this.#isProvisional) return false;
    for (const [probe, value] of this.#probes) if (!isSame(probe(), value)) return false;
    for (const [target, members] of this.#metadata) {
      for (const [member, entries] of members) {
        if (ownMetadataKeys(target, member).length !== entries.size) return false;
        for (const [key, value] of entries) {
          // The compiler writes design:* once, and this loop is most of the cost of a cached call.
          if (key !== 'design:type' && Reflect.getOwnMetadata(key, target, member as string) !== value)
            return false;
        }
      }
    }
    return true;
  }
}
