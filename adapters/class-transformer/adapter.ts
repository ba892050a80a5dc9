import { annotationOf } from '../../lib/annotations/annotation';
import { SchemaError } from '../../lib/model/diagnostics';
import type { Class } from '../../lib/model/types';
import type { Adapter, ReadContext } from '../../lib/reflection/adapter';
import type { PropertyFacts, Statement, ValueFacts } from '../../lib/reflection/facts';
import { ownValidations } from '../class-validator/storage';
import { classChooser, inOrderOfRunning, transformOf } from './run-time';
import {
  isStorage,
  loadedStorages,
  REGISTRIES,
  type DirectionOptions,
  type ExposeOptions,
  type Storage,
  type TypeMetadata,
} from './storage';

export interface ClassTransformerOptions {
  /** The `defaultMetadataStorage` of your copy, for when a bundler hides it. */
  storage?: object;
  /** As in class-transformer's own options. */
  strategy?: 'excludeAll' | 'exposeAll';
  version?: number;
}

type Entry<K extends keyof Storage> = NonNullable<
  ReturnType<NonNullable<ReturnType<Storage[K]['get']>>['get']>
>;

const LIVE_DATA = {
  cause: 'The callback of its @Type needs the data to choose a type.',
  fix: 'Give @Type a discriminator, or list the types with @Subtypes or @TypeOf.',
};

const EMPTY_STORAGE = {
  cause:
    "It has @ValidateNested, but class-transformer's storage is empty: @Type is missing, or a bundler has loaded another copy.",
  fix: "Add @Type(() => ...), or pass your copy's defaultMetadataStorage as the option classTransformer.storage.",
};

function readType({ typeFunction, options }: TypeMetadata, property: string): ValueFacts {
  const discriminator = options?.discriminator;
  if (discriminator?.property && discriminator.subTypes) {
    const classes = new Map(discriminator.subTypes.map(({ name, value }) => [name, value]));
    return { subtypes: { tag: discriminator.property, classes } };
  }
  if (!typeFunction) return {};

  let needsData = false;
  const data = () => ((needsData = true), {});
  const call = () =>
    typeFunction(Object.defineProperties({ property }, { object: { get: data }, newObject: { get: data } }));
  try {
    // Object, as in @Type(() => Object), only tells class-transformer to leave the value alone.
    if (call() === Object && !needsData) return {};
  } catch {
    // A failure is reported when the thunk below is called.
  }
  return needsData
    ? { unknown: LIVE_DATA, problem: { code: 'run-time-only', ...LIVE_DATA } }
    : { type: call };
}

function holdsFor({ toClassOnly, toPlainOnly }: DirectionOptions = {}, { io }: ReadContext): boolean {
  return !toClassOnly === !toPlainOnly || (io === 'input' ? !!toClassOnly : !!toPlainOnly);
}

function isInView(
  { groups, since, until }: ExposeOptions,
  context: ReadContext,
  version: number | undefined,
): boolean {
  if (version !== undefined && ((since && version < since) || (until && version >= until))) return false;
  if (context.groups.length === 0) return !groups?.length;
  return !groups || groups.some((group) => context.groups.includes(group));
}

export function classTransformerAdapter(options: ClassTransformerOptions = {}): Adapter {
  const given = options.storage;
  if (given !== undefined && !isStorage(given)) {
    throw new SchemaError(
      "The option classTransformer.storage must be defaultMetadataStorage from 'class-transformer/cjs/storage'.",
    );
  }
  const allStorages = (): Iterable<Storage> => (given ? [given] : loadedStorages());

  /** The entries for a property, nearest class first. */
  function entries<K extends keyof Storage>(
    storages: Iterable<Storage>,
    key: K,
    levels: readonly Class[],
    property?: string,
  ) {
    const all: Entry<K>[] = [];
    for (const level of levels) {
      for (const storage of storages) {
        const entry = storage[key].get(level)?.get(property);
        if (entry) all.push(entry as Entry<K>);
      }
    }
    return all;
  }

  return {
    name: 'class-transformer',

    properties(type, context) {
      const storages = allStorages();
      const names: string[] = [];
      for (const level of context.lineage(type).toReversed()) {
        context.watch(() => {
          const all: unknown[] = [];
          for (const storage of storages)
            for (const key of REGISTRIES) storage[key].get(level)?.forEach((entry) => all.push(entry));
          return all;
        });
        for (const storage of storages) {
          for (const key of REGISTRIES)
            storage[key].get(level)?.forEach((_, name) => typeof name === 'string' && names.push(name));
        }
      }
      return names;
    },

    ofProperty(type, property, context) {
      const storages = allStorages();
      const lineage = context.lineage(type);
      const said: Statement<PropertyFacts>[] = [];
      const exposes = entries(storages, '_exposeMetadatas', lineage, property);
      const isExposed = exposes.some((expose) => holdsFor(expose.options, context));

      // class-transformer reads the strategy from the class alone, never from its parents.
      const excludesAll = entries(storages, '_excludeMetadatas', [type]).length > 0;
      const exposesAll = entries(storages, '_exposeMetadatas', [type]).length > 0;
      const excludes = entries(storages, '_excludeMetadatas', lineage, property);
      if (excludes.some((exclude) => holdsFor(exclude.options, context))) {
        said.push({ origin: '@Exclude', ignore: true });
      } else if (
        !isExposed &&
        (excludesAll === exposesAll ? options.strategy === 'excludeAll' : excludesAll)
      ) {
        said.push({ origin: 'the strategy excludeAll', ignore: true });
      }

      if (context.io === 'input' && excludes.some(({ options: given }) => given?.toPlainOnly))
        said.push({ origin: '@Exclude', writeOnly: true });

      const expose = exposes[0] && (exposes[0].options ?? {});
      if (expose) {
        const ignore = isInView(expose, context, options.version) ? undefined : true;
        const annotation = annotationOf('class-transformer.Expose', expose);
        // A name meant for output is still read on input, where the property's own name works too.
        const isAlias = context.io === 'input' && !isExposed;
        said.push({
          origin: '@Expose',
          name: isAlias ? undefined : expose.name,
          aliases: isAlias && expose.name ? [expose.name] : undefined,
          ignore,
          serialized: isExposed || undefined,
          annotation,
        });
      }

      const [typed] = entries(storages, '_typeMetadatas', lineage, property);
      const innermost = typed && readType(typed, property);
      const transforms = entries(storages, '_transformMetadatas', lineage, property);
      const transform = transformOf(
        property,
        inOrderOfRunning(transforms).filter(
          ({ options: given }) => holdsFor(given, context) && isInView(given ?? {}, context, options.version),
        ),
        { innermost, isExposed, version: options.version },
        context,
      );
      if (transform) said.push({ origin: transforms.length > 0 ? '@Transform' : '@Type', transform });
      if (typed) {
        said.push({
          origin: '@Type',
          innermost,
          chooseClass: innermost?.unknown && classChooser(typed, property),
        });
      } else if (![...storages].some((storage) => REGISTRIES.some((key) => storage[key].size > 0))) {
        const isNested = lineage
          .flatMap(ownValidations)
          .some((rule) => rule.propertyName === property && rule.type === 'nestedValidation');
        if (isNested)
          said.push({ origin: 'its storage', problem: { code: 'configuration', ...EMPTY_STORAGE } });
      }
      return said;
    },
  };
}
