import { annotationOf } from '../../lib/annotations/annotation';
import type { Class } from '../../lib/model/types';
import type { Adapter, ReadContext } from '../../lib/reflection/adapter';
import { nameOf, prototypeOf } from '../../lib/reflection/classes';
import type { PropertyFacts, Statement } from '../../lib/reflection/facts';
import { ownValidations } from '../class-validator/storage';
import { forDeclaredType, withoutCopiedType } from './declared-type';
import { factoryOf, pluginOptions, recordedFor, withRecorded } from './plugin';
import { readProperty, type ApiOptions, type FindModel } from './read-options';

export interface SwaggerOptions {
  /** Classes that a `$ref` may name, beside those in `@ApiExtraModels`. */
  models?: readonly Class[];
}

/** Since Swagger 12: the options that the user wrote. */
const EXPLICIT = 'swagger/apiModelPropertyExplicitOptions';
const HIDDEN = {
  origin: '@ApiHideProperty',
  annotation: annotationOf('@nestjs/swagger.ApiHideProperty', undefined),
};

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
      const lineage = context.lineage(type);
      const read = (key: string, level: Class) => context.metadata(key, prototypeOf(level), property);
      // Swagger merges a parent's options into the child's as it decorates, so the nearest class has them all.
      let decorated: ApiOptions | undefined;
      let depth = 0;
      for (const level of lineage) {
        if (read('swagger/apiModelPropertyHidden', level)) return [HIDDEN];
        decorated = read('swagger/apiModelProperties', level) as ApiOptions | undefined;
        if (decorated) break;
        depth++;
      }
      const recorded = recordedFor(lineage, property);
      if (!decorated && !recorded) return undefined;

      const levels = lineage.slice(depth);
      const designTypes = levels.map((level) => read('design:type', level));
      const explicit = levels[0] && (read(EXPLICIT, levels[0]) as string[] | undefined);
      let given = decorated ? withoutCopiedType(decorated, designTypes, explicit) : {};
      if (recorded) {
        // A child that declares the property again keeps its parent's options, but not its type.
        if (recordedFor(lineage.slice(0, depth), property)) {
          const { type: _type, isArray: _isArray, required: _required, ...inherited } = given;
          given = inherited;
        }
        const isValidated = lineage.some((level) =>
          ownValidations(level).some(({ propertyName }) => propertyName === property),
        );
        given = withRecorded(given, recorded, isValidated);
      }
      const declared = lineage.map((level) => read('design:type', level)).find(Boolean);
      const statement: Statement<PropertyFacts> = {
        origin: decorated ? '@ApiProperty' : "Swagger's compiler plugin",
        annotation: annotationOf('@nestjs/swagger.ApiProperty', given),
        ...readProperty(forDeclaredType(given, declared), modelFinder(type, context, options)),
      };
      return [statement];
    },

    ofMethod(method, context) {
      const operation = context.metadata('swagger/apiOperation', method.function);
      return operation
        ? [{ origin: '@ApiOperation', annotation: annotationOf('@nestjs/swagger.ApiOperation', operation) }]
        : undefined;
    },
  };
}
