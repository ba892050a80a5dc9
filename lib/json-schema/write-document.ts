import { checkChoices, type Diagnostic } from '../model/diagnostics';
import { setOwn } from '../model/json';
import { isNamed, qualifiedName, uriSafe } from '../model/names';
import type { DataType } from '../model/types';
import { WriteContext } from './context';
import { JSON_SCHEMA_CHOICES, type JsonSchemaOptions } from './options';
import type { JsonSchema } from './schema';
import { TARGETS, translate } from './targets';
import { writeDefinition } from './write-type';

export interface Written<T> {
  readonly result: T;
  readonly diagnostics: readonly Diagnostic[];
}

export interface SchemaSet {
  /** Holds the definitions: under `$defs`, `definitions`, or `components.schemas` for OpenAPI. */
  document: JsonSchema;
  /** For each root, in order, its reference into the document. */
  refs: string[];
}

function dialectOf(options: JsonSchemaOptions) {
  checkChoices(options, JSON_SCHEMA_CHOICES);
  return TARGETS[options.target ?? 'draft-2020-12'];
}

function writeForTarget(type: DataType, context: WriteContext): JsonSchema {
  const place = {
    class: type.kind === 'record' ? type.class : undefined,
    owner: isNamed(type) ? type.name : 'The schema',
  };
  context.place = place;
  const schema = writeDefinition(type, context);
  translate(schema, TARGETS[context.options.target ?? 'draft-2020-12'], (what, property) => {
    context.place = { ...place, property };
    context.cannotExpress(what);
  });
  return schema;
}

function writeDefinitions(context: WriteContext): Record<string, JsonSchema> {
  const definitions: Record<string, JsonSchema> = {};
  for (const [type, key] of context.definitions) setOwn(definitions, key, writeForTarget(type, context));
  return definitions;
}

export function writeDocument(root: DataType, options: JsonSchemaOptions): Written<JsonSchema> {
  const { uri, idKeyword, definitionsKeyword, embedded } = dialectOf(options);
  const byRef = options.layout === 'ref' && isNamed(root);
  const context = new WriteContext(options, `#/${definitionsKeyword}/`, byRef || embedded ? undefined : root);

  const document: JsonSchema = {};
  if (uri && (options.schemaKeyword ?? !(byRef && definitionsKeyword === '$defs'))) document.$schema = uri;
  if (idKeyword && isNamed(root) && root.namespace) document[idKeyword] = uriSafe(qualifiedName(root));

  const rootRef = byRef ? context.refTo(root) : undefined;
  if (rootRef === undefined) Object.assign(document, writeForTarget(root, context));
  if (context.definitions.size > 0) document[definitionsKeyword] = writeDefinitions(context);
  if (rootRef !== undefined) document.$ref = rootRef;
  return { result: document, diagnostics: context.diagnostics };
}

export function writeSchemaSet(roots: readonly DataType[], options: JsonSchemaOptions): Written<SchemaSet> {
  const { uri, definitionsKeyword, embedded } = dialectOf(options);
  const context = new WriteContext(options, embedded ? '#/components/schemas/' : `#/${definitionsKeyword}/`);
  const refs = roots.map((root) => context.refTo(root));
  const schemas = writeDefinitions(context);
  const document = embedded
    ? { components: { schemas } }
    : { ...(options.schemaKeyword !== false && { $schema: uri }), [definitionsKeyword]: schemas };
  return { result: { document, refs }, diagnostics: context.diagnostics };
}
