import { fork, type ChildProcess } from 'node:child_process';
import { statSync, watch, type FSWatcher } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { KeepFlags } from './kept-output';
import { printError } from './output';

/** What one run read and wrote. */
export interface Touched {
  inputs: string[];
  outputs: string[];
}

const IS_WATCHED = 'REFLECT_SCHEMA_WATCHED';
/** An editor saves in several steps. */
const SETTLE_MILLISECONDS = 80;
const SOURCE = /\.(?:[cm]?tsx?|properties)$|tsconfig[^/\\]*\.json$/;

function foldersUnder(root: string): string[] {
  const { globSync } = require('tinyglobby') as typeof import('tinyglobby');
  const found = globSync('**', {
    cwd: root,
    onlyDirectories: true,
    absolute: true,
    ignore: ['**/node_modules'],
  });
  return [root, ...found.map((folder) => resolve(folder))];
}

/** Each run is a process of its own: modules cannot be unloaded, and decorators fill global registries. */
function watchForever(isSource: (file: string) => boolean): Promise<never> {
  const watchers = new Map<string, FSWatcher>();
  const inputs = new Set<string>();
  const outputs = new Set<string>();
  let child: ChildProcess | undefined;
  let isDirty = false;
  let timer: NodeJS.Timeout | undefined;

  const onChange = (file: string) => {
    const stats = statSync(file, { throwIfNoEntry: false });
    const isFolderNews = watchers.has(file)
      ? !stats
      : stats?.isDirectory() && !/[/\\](?:node_modules|\.[^/\\]*)$/.test(file);
    // A folder that is made again is another folder, and needs another watcher.
    if (watchers.has(file) && !stats) forget(file);
    if (outputs.has(file) || !(isFolderNews || inputs.has(file) || isSource(file))) return;
    clearTimeout(timer);
    timer = setTimeout(run, SETTLE_MILLISECONDS);
  };
  const forget = (folder: string) => {
    watchers.get(folder)?.close();
    watchers.delete(folder);
  };
  const follow = (folders: readonly string[]) => {
    for (const folder of folders) {
      if (watchers.has(folder) || !statSync(folder, { throwIfNoEntry: false })) continue;
      const watcher = watch(folder, (event, name) => {
        const file = join(folder, name ?? '');
        const isReplaced = event === 'rename' && file !== folder && watchers.has(file);
        if (isReplaced) forget(file);
        onChange(file);
      });
      watchers.set(
        folder,
        watcher.on('error', () => forget(folder)),
      );
    }
  };
  const run = () => {
    isDirty = child !== undefined;
    if (child) return;
    follow(foldersUnder(process.cwd()));
    child = fork(process.argv[1] ?? '', process.argv.slice(2), {
      env: { ...process.env, [IS_WATCHED]: '1' },
    });
    child.on('message', (touched: Partial<Touched>) => {
      touched.inputs?.forEach((file) => inputs.add(file));
      touched.outputs?.forEach((file) => outputs.add(file));
      follow([...inputs].map((file) => dirname(file)));
    });
    child.on('close', (status) => {
      child = undefined;
      if (isDirty) return run();
      printError(`${status === 0 ? 'Up to date' : 'The output is left as it was'}. Watching for changes.`);
    });
  };
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.on(signal, () => {
      child?.kill();
      process.exit(0);
    });
  }
  run();
  return new Promise(() => undefined);
}

/** Runs a command once, or with `--watch` after each change. `alsoWatch` picks files beside TypeScript sources. */
export async function runOrWatch(
  flags: KeepFlags,
  run: (touched: Touched) => void | Promise<void>,
  alsoWatch?: RegExp,
): Promise<void> {
  const isWatched = flags.watch && process.env[IS_WATCHED] !== undefined && process.send !== undefined;
  if (flags.watch && !isWatched) return watchForever((file) => SOURCE.test(file) || !!alsoWatch?.test(file));
  const touched: Touched = { inputs: [], outputs: [] };
  try {
    await run(touched);
  } finally {
    if (isWatched) await new Promise((done) => process.send?.(touched, done));
  }
}
