import type { Class } from '../../lib/model/types';

export interface DirectionOptions {
  readonly toClassOnly?: boolean;
  readonly toPlainOnly?: boolean;
}

export interface ExposeOptions extends DirectionOptions {
  readonly name?: string;
  readonly groups?: readonly string[];
  readonly since?: number;
  readonly until?: number;
}

export interface TypeMetadata {
  readonly typeFunction?: (help: object) => unknown;
  readonly options?: {
    readonly discriminator?: {
      readonly property: string;
      readonly subTypes: readonly { readonly name: string; readonly value: Class }[];
    };
  };
}

export interface TransformMetadata {
  readonly transformFn: (given: object) => unknown;
  readonly options?: Omit<ExposeOptions, 'name'>;
}

/** By class, then by property; undefined stands for the class itself. */
type Registry<T> = ReadonlyMap<unknown, ReadonlyMap<string | undefined, T>>;

export interface Storage {
  readonly _typeMetadatas: Registry<TypeMetadata>;
  readonly _exposeMetadatas: Registry<{ readonly options?: ExposeOptions }>;
  readonly _excludeMetadatas: Registry<{ readonly options?: DirectionOptions }>;
  readonly _transformMetadatas: Registry<readonly TransformMetadata[]>;
}

export const REGISTRIES = [
  '_typeMetadatas',
  '_exposeMetadatas',
  '_excludeMetadatas',
  '_transformMetadatas',
] as const;

export function isStorage(value: unknown): value is Storage {
  return REGISTRIES.every((key) => typeof (value as Partial<Storage> | undefined)?.[key]?.get === 'function');
}

const found = new Set<Storage>();
let hasJustSearched = false;

function add(exported: unknown): void {
  const storage = (exported as { defaultMetadataStorage?: unknown } | undefined)?.defaultMetadataStorage;
  if (isStorage(storage)) found.add(storage);
}

/** Each loaded copy of class-transformer has a storage of its own, and a monorepo may load several. */
function search(): void {
  try {
    add(require('class-transformer/cjs/storage'));
  } catch {
    // It is an optional peer.
  }
  const loaded = typeof require === 'function' ? require.cache : undefined;
  for (const path of Object.keys(loaded ?? {})) {
    if (path.endsWith('storage.js') && /class-transformer[\\/]cjs[\\/]storage\.js$/.test(path))
      add(loaded?.[path]?.exports);
  }
}

/** The storages of all loaded copies. */
export function loadedStorages(): ReadonlySet<Storage> {
  // The search walks all loaded modules, so one serves a whole synchronous run.
  if (!hasJustSearched) {
    hasJustSearched = true;
    void Promise.resolve().then(() => (hasJustSearched = false));
    search();
  }
  return found;
}
