import { Option, type Command } from 'commander';
import { REPORT_FORMATS } from '../reports/format-report';
import { addReadingFlags } from './reading-flags';
import { addReflectionFlags, list, wholeNumber } from './reflection-flags';
import type * as Run from './run-validate';

// eslint-disable-next-line @typescript-eslint/no-require-imports -- the other commands start without the readers
const run = () => require('./run-validate') as typeof Run;

export function addValidate(program: Command): void {
  const command = program
    .command('validate')
    .description('check CSV, JSON, NDJSON, XML or Avro files, and report each problem at its place')
    .argument('[files...]', 'the data files, which may be gzipped; - or none for standard input')
    .option('--schema <schema>', 'path/to/module#Export, or a JSON Schema or .avsc file')
    .addOption(
      new Option('--merge', 'make one report of the JSON reports of earlier runs').conflicts([
        'schema',
        'validOut',
        'invalidOut',
        'groupBy',
      ]),
    )
    .optionsGroup('Reports:')
    .addOption(new Option('--report <format>', 'the kind of report').choices(REPORT_FORMATS).default('text'))
    .option('--out <file>', 'where the report goes (default: standard output)')
    .option('--group-by <tags>', 'count problems by these tags', (text, earlier: string[] = []) => [
      ...earlier,
      ...list(text),
    ])
    .option(
      '--max-problems <count>',
      'how many to list (default: 50 in text, all in CSV, else 1000)',
      wholeNumber,
    )
    .option('--valid-out <file>', 'write the valid records as NDJSON; - for standard output')
    .option('--invalid-out <file>', 'write the other records, with their errors')
    .option('--quiet', 'do not tell what was detected');
  addReadingFlags(command.optionsGroup('Reading:'));
  addReflectionFlags(command.optionsGroup('Classes:'));
  command.action((files: string[], flags: Run.ValidateFlags) =>
    flags.merge ? run().runMerge(files, flags) : run().runValidate(files, flags, command),
  );
}
