import { annotationOf } from '../../lib/annotations/annotation';
import type { Class } from '../../lib/model/types';
import type { Adapter, ReadContext } from '../../lib/reflection/adapter';
import { nameOf, prototypeOf } from '../../lib/reflection/classes';
import type { PropertyFacts, Statement } from '../../lib/reflection/facts';
import { readProperty, type ApiOptions, type FindModel } from './read-options';

export interface SwaggerOptions {
  /** Classes that a `$ref` may name, beside those in `@ApiExtraModels`. */
  models?: readonly Class[];
}

const FACTORY = '_OPENAPI_METADATA_FACTORY';
const NOTHING: Readonly<Record<string, ApiOptions>> = {};

function factoryOf(type: Class): (() => Record<string, ApiOptions>) | undefined {
  return Object.hasOwn(type, FACTORY)
    ? (type as Class & Record<string, () => Record<string, ApiOptions>>)[FACTORY]
    : undefined;
}

/** What Nest's compiler plugin recorded for a class. */
function pluginOptions(type: Class): Readonly<Record<string, ApiOptions>> {
  return factoryOf(type)?.call(type) ?? NOTHING;
}

function schemaOptions(type: Class, context: ReadContext): ApiOptions | undefined {
  return (context.metadata('swagger/apiSchema', type) as ApiOptions[] | undefined)?.at(-1);
}

function modelFinder(type: Class, context: ReadContext, { models = [] }: SwaggerOptions): FindModel {
  return (name) => {
    const extra = context
      .lineage(type)
      .flatMap((level) => (context.metadata('swagger/apiExtraModels', level) ?? []) as Class[]);
    return [type, ...extra, ...models].find(
      (model) => (schemaOptions(model, context)?.name ?? nameOf(model)) === name,
    );
  };
}

/** Swagger fills in `type` from `design:type`. That is the compiler's word, which ranks lower. */
function withoutCopiedType(options: ApiOptions, designType: unknown): ApiOptions {
  const isCopied =
    options.type === designType && !(options.isArray && designType !== Array) && !options.format;
  return isCopied ? { ...options, type: undefined } : options;
}

export function swaggerAdapter(options: SwaggerOptions = {}): Adapter {
  return {
    name: '@nestjs/swagger',

    properties(type, context) {
      return context
        .lineage(type)
        .toReversed()
        .flatMap((level) => {
          context.watch(() => factoryOf(level));
          const keys = (context.metadata('swagger/apiModelPropertiesArray', prototypeOf(level)) ??
            []) as string[];
          return [...Object.keys(pluginOptions(level)), ...keys.map((key) => key.slice(1))];
        });
    },

    ofClass(type, context) {
      const given = schemaOptions(type, context);
      return (
        given && [{ origin: '@ApiSchema', annotation: annotationOf('@nestjs/swagger.ApiSchema', given) }]
      );
    },

    ofProperty(type, property, context) {
      // Swagger merges a parent's options into the child's as it decorates, so the nearest class has them all.
      for (const level of context.lineage(type)) {
        const read = (key: string) => context.metadata(key, prototypeOf(level), property);
        if (read('swagger/apiModelPropertyHidden')) {
          return [
            {
              origin: '@ApiHideProperty',
              annotation: annotationOf('@nestjs/swagger.ApiHideProperty', undefined),
            },
          ];
        }
        const decorated = read('swagger/apiModelProperties') as ApiOptions | undefined;
        const recorded = pluginOptions(level);
        const fromPlugin = Object.hasOwn(recorded, property) ? recorded[property] : undefined;
        if (!decorated && !fromPlugin) continue;

        const stated = decorated && withoutCopiedType(decorated, read('design:type'));
        const given =
          stated && fromPlugin
            ? { ...fromPlugin, ...stated, type: stated.type ?? fromPlugin.type }
            : (stated ?? fromPlugin ?? {});
        const statement: Statement<PropertyFacts> = {
          origin: decorated ? '@ApiProperty' : "Swagger's compiler plugin",
          annotation: annotationOf('@nestjs/swagger.ApiProperty', given),
          ...readProperty(given, modelFinder(type, context, options)),
        };
        return [statement];
      }
      return undefined;
    },

    ofMethod(method, context) {
      const operation = context.metadata('swagger/apiOperation', method.function);
      return operation
        ? [{ origin: '@ApiOperation', annotation: annotationOf('@nestjs/swagger.ApiOperation', operation) }]
        : undefined;
    },
  };
}
