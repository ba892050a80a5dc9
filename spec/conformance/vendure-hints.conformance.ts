import addFormats from 'ajv-formats';
import Ajv2020 from 'ajv/dist/2020';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { PROJECT } from '../support/scratch';
import { installVendure } from './vendure-install';

// With hints from its .d.ts files, no property of Vendure's entities may stay unknown unless it is declared so.
// The judge reads those files by their syntax alone, with none of the build step's code.

/** Runs in a process of its own, because hints and Vendure's start-up both change what is global. */
const REFLECT = `
  const { ReflectionSchemaGenerator } = require('reflect-schema');
  const entities = Object.values(require('@vendure/core/dist/entity/entities').coreEntitiesMap);
  if (process.argv[1]) require(process.argv[1]);
  const warnings = new Set();
  const onDiagnostic = ({ severity, message }) => severity === 'warning' && warnings.add(message);
  const generator = new ReflectionSchemaGenerator({ propertiesFile: false, io: 'output', allProperties: true, onDiagnostic });
  const set = generator.generateSchemas(entities);
  const lineageOf = (type) => (type.name ? [type.name, ...lineageOf(Object.getPrototypeOf(type))] : []);
  console.log(JSON.stringify({ document: set.document, lineages: entities.map(lineageOf), warnings: [...warnings] }));`;

/** `Class.property` for each property whose declared type is `any` or `unknown`. */
function declaredAny(root) {
  const found = new Set();
  const folder = join(root, 'dist');
  const isAny = (node) =>
    node &&
    (ts.isUnionTypeNode(node)
      ? node.types.some(isAny)
      : [ts.SyntaxKind.AnyKeyword, ts.SyntaxKind.UnknownKeyword].includes(node.kind));
  for (const file of readdirSync(folder, { recursive: true }).filter((name) =>
    name.endsWith('.entity.d.ts'),
  )) {
    const source = ts.createSourceFile(
      file,
      readFileSync(join(folder, file), 'utf8'),
      ts.ScriptTarget.Latest,
    );
    for (const type of source.statements.filter(ts.isClassDeclaration))
      for (const { name } of type.members.filter((member) => isAny(member.type)))
        found.add(`${type.name.text}.${name.text}`);
  }
  return found;
}

const CONSTRAINING = ['type', '$ref', 'anyOf', 'oneOf', 'enum', 'const'];
const allowsAnything = (schema) =>
  schema.items ? allowsAnything(schema.items) : !CONSTRAINING.some((keyword) => keyword in schema);

function count(label, { document, lineages }) {
  const { $defs } = document;
  // The parent of a hierarchy is a union, whose first member is its own record.
  const recordOf = (schema) =>
    schema.properties ? schema : $defs[(schema.anyOf ?? schema.oneOf)[0].$ref.split('/').at(-1)];
  const properties = lineages.flatMap((lineage) =>
    Object.entries(recordOf($defs[lineage[0]]).properties).map(([name, schema]) => ({
      lineage,
      name,
      schema,
    })),
  );
  const unknown = properties.filter(({ schema }) => allowsAnything(schema));
  console.log(
    `  ${label}: ${unknown.length} of ${properties.length} properties of ${lineages.length} entities allow any value`,
  );
  return unknown;
}

export default async function run() {
  const { folder: installed, root, version } = installVendure();
  const folder = join(installed, `hints-${process.pid}`);
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  try {
    symlinkSync(PROJECT, join(folder, 'node_modules/reflect-schema'), 'junction');
    const node = (...given) =>
      execFileSync(process.execPath, given, {
        cwd: folder,
        maxBuffer: 2 ** 28,
        stdio: ['ignore', 'pipe', 2],
      });
    const entities = join(root, 'dist/entity');
    node(
      join(PROJECT, 'dist/lib/cli/main.js'),
      'hints',
      entities,
      '--include',
      '*.entity.d.ts',
      '--out',
      'hints.cjs',
    );

    console.log(`@vendure/core ${version}, output, all properties`);
    count('without hints', JSON.parse(node('-e', REFLECT)));
    const hinted = JSON.parse(node('-e', REFLECT, './hints.cjs'));
    const declared = declaredAny(root);
    const unexplained = count('with hints', hinted).filter(({ lineage, name }) => {
      const isDeclared = lineage.some((level) => declared.has(`${level}.${name}`));
      console.log(`    ${lineage[0]}.${name}: ${isDeclared ? 'declared any' : 'NOT DECLARED ANY'}`);
      return !isDeclared;
    });
    console.log(`  ${hinted.warnings.length} warnings with hints`);
    for (const warning of hinted.warnings) console.log(`    ${warning}`);

    const ajv = addFormats(new Ajv2020({ allowUnionTypes: true, code: { optimize: false } })).addSchema(
      hinted.document,
      'all',
    );
    const compiled = hinted.lineages.filter(
      ([name]) => !ajv.getSchema(`all#/$defs/${name}`)({ noSuchProperty: true }),
    );
    console.log(`  Ajv compiles ${compiled.length} of ${hinted.lineages.length} schemas with hints`);
    return unexplained.length === 0 && compiled.length === hinted.lineages.length;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
