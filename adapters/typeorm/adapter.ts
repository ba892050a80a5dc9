import { annotationOf } from '../../lib/annotations/annotation';
import { checkChoices, SchemaError } from '../../lib/model/diagnostics';
import type { Class } from '../../lib/model/types';
import type { Adapter, ReadContext } from '../../lib/reflection/adapter';
import { nameOf, prototypeOf } from '../../lib/reflection/classes';
import type { Subtypes, TypeSpec } from '../../lib/reflection/facts';
import { mergeOrders } from '../../lib/reflection/merge-orders';
import { DATABASES, type Database } from './column-types';
import { readColumn } from './read-column';
import { readRelation, readRelationId, type RelationOptions } from './read-relation';
import { currentIndex, findArgs, storageSize } from './storage';

export interface TypeOrmOptions extends RelationOptions {
  /** Settles what differs by driver. @default what PostgreSQL and MySQL have in common */
  database?: Database;
}

/** A repository gives back the rows of an entity's children too, with a tag only if the class has that column. */
function subtypesOf(type: Class, context: ReadContext): Subtypes | undefined {
  const index = currentIndex();
  const children = index?.children.get(type);
  if (!index || !children || context.io === 'input' || !index.byClass.get(type)?.tables.length)
    return undefined;

  const lineage = context.lineage(type);
  const tag = lineage.flatMap((level) => index.byClass.get(level)?.inheritances ?? [])[0]?.column?.name;
  const classes = [type, ...children];
  if (tag === undefined || !findArgs('columns', lineage, tag)) return { tag: false, classes };
  const valueOf = (member: Class) =>
    index.byClass.get(member)?.discriminatorValues[0]?.value ?? nameOf(member);
  return { tag, classes: new Map(classes.map((member) => [valueOf(member), member])) };
}

export function typeOrmAdapter(options: TypeOrmOptions = {}): Adapter {
  checkChoices(options, { database: DATABASES });
  if (!Array.isArray(options.relations)) checkChoices(options, { relations: ['all', 'eager', 'none'] });
  if (options.depth !== undefined && !(Number.isInteger(options.depth) && options.depth >= 0)) {
    throw new SchemaError(
      `The option typeorm.depth must be a whole number, 0 or more, not ${options.depth}.`,
    );
  }
  const { database } = options;

  return {
    name: 'typeorm',

    properties(type, context) {
      return context
        .lineage(type)
        .toReversed()
        .flatMap((level) => {
          const args = currentIndex()?.byClass.get(level);
          const lists = args ? [args.columns, args.embeddeds, args.relations, args.relationIds] : [];
          return mergeOrders(lists.map((list) => list.flatMap(({ propertyName }) => propertyName ?? [])));
        });
    },

    ofClass(type, context) {
      context.watch(storageSize);
      const table = currentIndex()?.byClass.get(type)?.tables[0];
      if (!table) return undefined;
      return [
        {
          origin: '@Entity',
          annotation: annotationOf('typeorm.Entity', { comment: table.comment }),
          subtypes: subtypesOf(type, context),
        },
      ];
    },

    ofProperty(type, property, context) {
      const lineage = context.lineage(type);
      const index = currentIndex();
      if (!lineage.some((level) => index?.byClass.has(level))) return undefined;

      const relation = findArgs('relations', lineage, property);
      if (relation) return [readRelation(relation, lineage, options)];
      const relationId = findArgs('relationIds', lineage, property);
      if (relationId)
        return [readRelationId(relationId.relation, lineage, context, { database, io: context.io })];

      const embedded = findArgs('embeddeds', lineage, property);
      if (embedded) {
        const element = { type: (() => embedded.type()) as TypeSpec };
        return [{ origin: '@Column', ...(embedded.isArray ? { type: 'array', items: element } : element) }];
      }
      const column = findArgs('columns', lineage, property);
      if (!column) return undefined;
      const declared = context.metadata('design:type', prototypeOf(column.target as Class), property);
      const generation = findArgs('generations', lineage, property)?.strategy;
      return [readColumn({ ...column.options, database, io: context.io, declared }, column.mode, generation)];
    },
  };
}
