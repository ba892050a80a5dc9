import { openapiV3 } from '@apidevtools/openapi-schemas';
import Ajv from 'ajv';
import Ajv04 from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import Ajv2020 from 'ajv/dist/2020';
import { ReflectionSchemaGenerator } from 'reflect-schema';

export const DRAFT_2020 = 'https://json-schema.org/draft/2020-12/schema';
export const TARGETS = ['draft-2020-12', 'draft-07', 'draft-04', 'openapi-3.0'];

const JUDGES = { 'draft-2020-12': Ajv2020, 'draft-07': Ajv, 'draft-04': Ajv04, 'openapi-3.0': Ajv04 };
const judges = new Map();

function judge(target) {
  if (!judges.has(target)) {
    const ajv = new JUDGES[target]({
      strict: false,
      ownProperties: true,
      logger: false,
    });
    judges.set(target, addFormats(ajv));
  }
  return judges.get(target);
}

let isOpenApiDocument;

function checkAsOpenApi({ definitions, ...root }) {
  isOpenApiDocument ??= judge('draft-04').compile(openapiV3);
  const components = { schemas: { ...definitions, Root: root } };
  if (!isOpenApiDocument({ openapi: '3.0.3', info: { title: 't', version: '1' }, paths: {}, components })) {
    throw new Error(`Not OpenAPI 3.0: ${JSON.stringify(isOpenApiDocument.errors)}`);
  }
}

/** Ajv's validator for a schema. It throws unless the schema passes the meta-schema of its target. */
export function compile(schema, target = 'draft-2020-12') {
  if (target === 'openapi-3.0') checkAsOpenApi(schema);
  return judge(target).removeSchema().compile(schema);
}

/** Checks a schema against its meta-schema, compares it if asked to, and tries it on good and bad data. */
export function expectSchema(schema, { equals = undefined, good, bad, target = 'draft-2020-12' }) {
  if (equals) expect(schema).toEqual(equals);
  const isValid = compile(schema, target);
  expect({
    refused: good.filter((data) => !isValid(data)),
    accepted: bad.filter((data) => isValid(data)),
  }).toEqual({
    refused: [],
    accepted: [],
  });
}

/** A generator that reads no project file and collects its diagnostics; `warnings` leaves out the infos. */
export function recordingGenerator(options = {}) {
  const diagnostics = [];
  const warnings = [];
  const onDiagnostic = (diagnostic) => {
    diagnostics.push(diagnostic);
    if (diagnostic.severity === 'warning') warnings.push(diagnostic);
  };
  return {
    generator: new ReflectionSchemaGenerator({ propertiesFile: false, onDiagnostic, ...options }),
    diagnostics,
    warnings,
  };
}

/** The schema of a class that must give no warning. */
export function schemaOf(root, options = {}) {
  const { generator, warnings } = recordingGenerator();
  const schema = generator.generateSchema(root, options);
  expect(warnings.map(({ message }) => message)).toEqual([]);
  return schema;
}
