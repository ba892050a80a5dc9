import type { JsonSchema } from '../json-schema/schema';
import { writeDocument, type Written } from '../json-schema/write-document';
import { diagnose, SchemaError } from '../model/diagnostics';
import { compact } from '../model/json';
import type { DataType, RecordType } from '../model/types';
import { obstacleToStrict, toStrictSchema } from './openai';

export const PROVIDERS = ['openai'] as const;
export type Provider = (typeof PROVIDERS)[number];

export interface ToolSchema {
  type: 'function';
  name: string;
  description?: string;
  strict: boolean;
  parameters: JsonSchema;
}

export interface ToolSource {
  readonly name: string;
  readonly description?: string;
  readonly parameters: DataType;
}

/** Providers take only an object as the root. */
function asRecord(type: DataType): RecordType {
  return type.kind === 'record'
    ? type
    : { kind: 'record', attributes: [{ name: 'value', type, required: true }] };
}

export function writeToolSchema(
  { name, description, parameters }: ToolSource,
  wantsStrict: boolean,
): Written<ToolSchema> {
  if (!/^[\w-]{1,64}$/.test(name)) {
    throw new SchemaError(
      `${JSON.stringify(name)} cannot name a tool: use 1 to 64 letters, digits, _ and -. Set the option name, or add @Name.`,
    );
  }
  const { result: schema, diagnostics } = writeDocument(asRecord(parameters), { schemaKeyword: false });
  delete schema.$id;
  if (schema.description === description) delete schema.description;

  const obstacle = wantsStrict ? obstacleToStrict(schema) : undefined;
  const strict = wantsStrict && obstacle === undefined;
  const problem = {
    code: 'inexpressible',
    cause: `The tool is not strict, because ${obstacle}.`,
    fix: 'Give that value a class.',
  } as const;
  return {
    result: compact({
      type: 'function',
      name,
      description,
      strict,
      parameters: strict ? toStrictSchema(schema) : schema,
    }),
    diagnostics: obstacle === undefined ? diagnostics : [...diagnostics, diagnose({ owner: name }, problem)],
  };
}
