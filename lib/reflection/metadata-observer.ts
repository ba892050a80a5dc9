import 'reflect-metadata';

// Reflect cannot list the properties that have metadata. reflect-metadata 0.2 asks each registered provider
// about a property that it meets for the first time, so a provider that owns nothing learns their names.

interface ProviderRegistry {
  registerProvider(provider: { isProviderFor(target: object, member: unknown): boolean }): void;
}

const OBSERVED = Symbol.for('reflect-schema.observed-members');
const realm = Reflect as typeof Reflect & Record<symbol, unknown>;

function observe(): WeakMap<object, Set<string>> {
  const members = new WeakMap<object, Set<string>>();
  const registry = realm[Symbol.for('@reflect-metadata:registry')] as ProviderRegistry | undefined;
  registry?.registerProvider({
    isProviderFor(target, member) {
      if (typeof member === 'string' && !isReading)
        members.set(target, (members.get(target) ?? new Set<string>()).add(member));
      return false;
    },
  });
  return members;
}

let isReading = false;
const observed = (realm[OBSERVED] ??= observe()) as WeakMap<object, Set<string>>;

/** Members that may have metadata, in the order of declaration. Empty for a class defined before this module loaded. */
export function observedMembers(target: object): ReadonlySet<string> | undefined {
  return observed.get(target);
}

/** The keys of a member's own metadata. Asking does not make the member an observed one. */
export function ownMetadataKeys(target: object, member: string | undefined): unknown[] {
  isReading = true;
  const keys = Reflect.getOwnMetadataKeys(target, member as string) as unknown[];
  isReading = false;
  return keys;
}
