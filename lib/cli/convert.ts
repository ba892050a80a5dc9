import { Option, type Command } from 'commander';
import { IMPORT_CHOICES } from '../import/options';
import { writeTree } from '../output/write-tree';
import { addFormatFlags, describedSubject, FORMATS, type FormatFlags, type FormatName } from './formats';
import { loadSchemasOfFile, type SchemaFileOptions } from './load-schema-file';
import { printDiagnostic, printResult } from './output';

interface ConvertFlags
  extends FormatFlags, Pick<SchemaFileOptions, 'dialect' | 'inferTypes' | 'name' | 'namespace'> {
  to: FormatName;
  out?: string;
}

function convert(references: string[], flags: ConvertFlags): void {
  const { dialect, name, namespace, to, out } = flags;
  // JSON Schema can carry a schema with no type as it is; the other formats would get "any value" for it.
  const inferTypes = flags.inferTypes ?? to !== 'json-schema';
  const options = { dialect, name, namespace, inferTypes, onDiagnostic: printDiagnostic };
  const descriptions = references.flatMap((reference) => loadSchemasOfFile(reference, options));
  if (name !== undefined && descriptions.length > 1) {
    throw new Error(
      `--name names one schema, but there are ${descriptions.length}. Choose one with FILE#Name.`,
    );
  }

  const subjects = descriptions.map((description) =>
    describedSubject(description, name ?? 'schema', flags.provider),
  );
  if (out === undefined) return printResult(FORMATS[to].text(subjects, flags));
  const files = FORMATS[to].files(subjects, flags).map(({ path, text }) => ({ path, content: text }));
  writeTree(out, files).forEach(printResult);
}

export function addConvert(program: Command): void {
  const command = program
    .command('convert')
    .description('write a JSON Schema, an OpenAPI schema or an Avro schema in another format or dialect')
    .argument('<files...>', 'JSON, YAML or .avsc; FILE#Name or FILE#/a/pointer chooses a part')
    .addOption(
      new Option('--to <format>', 'what to write').choices(Object.keys(FORMATS)).makeOptionMandatory(),
    )
    .option('--out <folder>', 'write files there, in the folders of their namespaces, and print their paths')
    .addOption(
      new Option('--dialect <dialect>', 'of files that have no $schema').choices(IMPORT_CHOICES.dialect),
    )
    .option('--name <name>', "the name of a JSON Schema's root")
    .option('--namespace <namespace>', "the namespace of a JSON Schema's root")
    .option('--infer-types', 'take properties with no type for an object (default, except for json-schema)')
    .option('--no-infer-types', 'keep a schema with no type as any value')
    .addOption(new Option('--io <direction>', "OpenAPI's request or response").choices(['input', 'output']));
  addFormatFlags(command).action(convert);
}
