import { Option, type Command } from 'commander';
import { ReflectionSchemaGenerator } from '../generator/generator';
import { SchemaError } from '../model/diagnostics';
import { addFormatFlags, exportedSubject, FORMATS, type FormatFlags, type FormatName } from './formats';
import { loadExport, type LoadedExport } from './load-export';
import { CHECK_FAILED, printError, printResult } from './output';
import { addReflectionFlags, generatorOptions, type ReflectionFlags } from './reflection-flags';

interface GenerateFlags extends ReflectionFlags, FormatFlags {
  format?: FormatName;
}

async function generate(references: string[], flags: GenerateFlags): Promise<void> {
  const exports: LoadedExport[] = [];
  for (const reference of references) exports.push(await loadExport(reference));

  const { target, layout, provider } = flags;
  const generator = new ReflectionSchemaGenerator({ ...generatorOptions(flags), target, layout, provider });
  const isTool = provider !== undefined || exports.some(({ member }) => member !== undefined);
  const subjects = exports.map((exported) => exportedSubject(exported, generator));
  try {
    printResult(FORMATS[flags.format ?? (isTool ? 'tool' : 'json-schema')].text(subjects, flags));
  } catch (error) {
    if (!(error instanceof SchemaError) || error.diagnostics.length === 0) throw error;
    for (const { message } of error.diagnostics) printError(message);
    process.exitCode = CHECK_FAILED;
  }
}

export function addGenerate(program: Command): void {
  const command = program
    .command('generate')
    .description('print the schema of a class, or the tool schema of a class, method or function')
    .argument('<exports...>', 'path/to/module#Class, or path/to/module#Class.method')
    .addOption(
      new Option('--format <format>', 'what to write (default: json-schema; tool for a method)').choices(
        Object.keys(FORMATS),
      ),
    );
  addReflectionFlags(addFormatFlags(command)).action(generate);
}
