import type { Description as DescriptionClass } from './description/description';
import { Schema } from './decorators/naming';

export { ReflectionSchemaGenerator } from './generator/generator';
export { getDescriptionFromAnnotation, getNameOverride, isIgnoreAnnotation } from './generator/matching';
export { fromJsonSchema } from './import/from-json-schema';
export { toJsonSchema } from './json-schema/to-json-schema';
export { writeJsonSchema } from './json-schema/write-json-schema';
export { jsonSchema } from './schema-builder/json-schema';
export { SchemaError } from './model/diagnostics';

export * as baleen from './dsl/baleen';
export { withAttributeValue, withValue } from './dsl/tag-values';
export { Summary } from './results/summary';
export { dataTrace } from './results/trace';
export { ValidationError } from './results/validation-error';

export { annotate, annotateEnum } from './decorators/annotate';
export {
  defineAnnotation,
  Description,
  JsonClassDescription,
  JsonIgnoreType,
  JsonPropertyDescription,
  LLMDescription,
  P,
  SerialName,
} from './decorators/annotations';
export {
  Constraints,
  defineType,
  Enum,
  generic,
  Integer,
  Items,
  Nullable,
  Optional,
  Subtypes,
  TypeArguments,
  TypeOf,
  TypeParameter,
  Values,
} from './decorators/erased';
export { AsWarnings, DataTest, Tag } from './decorators/checks';
export { Alias, Name, Schema, SchemaIgnore } from './decorators/naming';

/** As a decorator, Baleen's name for `Schema`. As a type, a description of data that parses to `T`. */
export const DataDescription = Schema;
export type DataDescription<T = unknown> = DescriptionClass<T>;

export type { Annotation, AnnotationSettings } from './annotations/annotation';
export type { Provider } from './dialects/providers';
export type { ToolSchema } from './dialects/tool-schema';
export type { GeneratorOptions, ToolOptions } from './generator/options';
export type { FromJsonSchemaOptions } from './import/options';
export type { JsonSchemaOptions } from './json-schema/options';
export type { JsonSchema } from './json-schema/schema';
export type { SchemaSet } from './json-schema/write-document';
export type { Diagnostic } from './model/diagnostics';
export type { TypeMapper } from './model/type-mapper';
export type { Attribute, DataType, RecordType } from './model/types';
export type { Adapter, ReadContext } from './reflection/adapter';
export type { Explanation } from './reflection/explain';
export type {
  ClassFacts,
  DefinedType,
  PropertyFacts,
  Statement,
  TypeSpec,
  ValueFacts,
} from './reflection/facts';
export type { Infer } from './dsl/type';
export type { AssertThat } from './results/assert-that';
export type { Assertions } from './results/assertions';
export type { ParseResult, Validation, ValidationResult } from './results/result';
export type { SummaryJson } from './results/summary-json';
export type { DataTrace } from './results/trace';
export type { ValidationOptions } from './validation/options';
