import { Option, type Command } from 'commander';
import { PROVIDERS } from '../dialects/tool-schema';
import { ReflectionSchemaGenerator } from '../generator/generator';
import type { GeneratorOptions } from '../generator/options';
import { JSON_SCHEMA_CHOICES } from '../json-schema/options';
import { SchemaError } from '../model/diagnostics';
import type { Class } from '../model/types';
import { loadExport, type LoadedExport } from './load-export';
import { CHECK_FAILED, printError, printResult } from './output';
import { addReflectionFlags, generatorOptions, type ReflectionFlags } from './reflection-flags';

interface GenerateFlags extends ReflectionFlags, Pick<GeneratorOptions, 'target' | 'layout' | 'provider'> {
  format?: keyof typeof FORMATS;
}

type Format = (generator: ReflectionSchemaGenerator, exports: readonly LoadedExport[]) => string;

const asJson = (value: unknown) => JSON.stringify(value, null, 2);

const FORMATS = {
  'json-schema': (generator, exports) => {
    if (exports.some(({ member }) => member !== undefined))
      throw new Error('A method has only a tool schema. Use --format tool.');
    const [first, ...more] = exports.map(({ value }) => value as Class);
    return asJson(
      first && more.length === 0
        ? generator.generateSchema(first)
        : generator.generateSchemas([first as Class, ...more]).document,
    );
  },
  tool: (generator, exports) => {
    const tools = exports.map(({ value, member }) =>
      member === undefined
        ? generator.generateToolSchema(value as Class)
        : generator.generateToolSchema(value as Class, member),
    );
    return asJson(tools.length === 1 ? tools[0] : tools);
  },
} satisfies Record<string, Format>;

async function generate(references: string[], flags: GenerateFlags): Promise<void> {
  const exports: LoadedExport[] = [];
  for (const reference of references) exports.push(await loadExport(reference));

  const { target, layout, provider } = flags;
  const generator = new ReflectionSchemaGenerator({ ...generatorOptions(flags), target, layout, provider });
  const isTool = provider !== undefined || exports.some(({ member }) => member !== undefined);
  try {
    printResult(FORMATS[flags.format ?? (isTool ? 'tool' : 'json-schema')](generator, exports));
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
    )
    .addOption(
      new Option('--target <dialect>', 'the dialect of JSON Schema').choices(JSON_SCHEMA_CHOICES.target),
    )
    .addOption(new Option('--layout <layout>', 'where the root goes').choices(JSON_SCHEMA_CHOICES.layout))
    .addOption(new Option('--provider <name>', 'who the tool schema is for').choices(PROVIDERS));
  addReflectionFlags(command).action(generate);
}
