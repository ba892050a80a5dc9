import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';

// `npm run conformance -- [DATA_FOLDER] [--only NAME,NAME]` runs the NAME.conformance.ts files. Each has a
// default export `(dataFolder: string | undefined) => Promise<boolean>` that prints its counts. One that
// cannot run without the folder also has `export const needsData = true`, and one that needs programs
// exports `lacks`, which names those that are missing.

const SKIPPED = 77;
const USAGE = 'Usage: npm run conformance -- [DATA_FOLDER] [--only NAME,NAME]';

function readArguments() {
  const { values, positionals } = parseArgs({
    options: { only: { type: 'string', multiple: true } },
    allowPositionals: true,
  });
  if (positionals.length > 1) throw new Error(`There is one data folder, not ${positionals.length}.`);

  const all = readdirSync(__dirname).flatMap((file) => file.match(/^(.*)\.conformance\.ts$/)?.[1] ?? []);
  const names = values.only?.flatMap((list) => list.split(',')) ?? all;
  const unknown = names.find((name) => !all.includes(name));
  if (unknown !== undefined) throw new Error(`There is no run "${unknown}". There are: ${all.join(', ')}.`);

  // npm runs a script in the package's folder, wherever it was called.
  const folder = positionals[0] && resolve(process.env.INIT_CWD ?? '.', positionals[0]);
  if (folder && !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Error(`${folder} is not a folder.`);
  }
  return { names, folder };
}

/** Each run gets a process of its own, because decorators fill registries that are global. */
function outcomeOf(name, folder) {
  const given = ['scripts/run.mjs', join(__dirname, 'run-one.ts'), name, ...(folder ? [folder] : [])];
  const { status } = spawnSync(process.execPath, given, { stdio: 'inherit' });
  return status === 0 ? 'passed' : status === SKIPPED ? 'skipped' : 'FAILED';
}

function main() {
  const { names, folder } = readArguments();
  const outcomes = names.map((name) => {
    console.log(`\n${name}`);
    return outcomeOf(name, folder);
  });
  console.log(`\n${names.map((name, index) => `${name}: ${outcomes[index]}`).join('\n')}`);
  return outcomes.includes('FAILED') ? 1 : 0;
}

try {
  process.exitCode = main();
} catch (error) {
  console.error(`${error.message}\n${USAGE}`);
  process.exitCode = 2;
}
