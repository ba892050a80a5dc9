import type { Command } from 'commander';
import { Console } from 'node:console';
import { realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { SourceLoader } from '../compiler/load-source';
import { shownPath } from '../compiler/tsconfig';
import { messageOf } from '../model/builtins';
import { printError } from './output';
import { readSource } from './source-files';

type Exports = Record<string, unknown>;

interface LoadFlags {
  project?: string;
  import?: string[];
}

const ENDINGS = ['', '.js', '.cjs', '.mjs', '/index.js', '.ts', '.tsx', '.mts', '.cts', '/index.ts'];
const isFile = (path: string) => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
const isTypeScript = (file: string) => /\.[cm]?tsx?$/.test(file);

// A process runs one command, and what it loads stays loaded, so these hold for the process.
let flags: LoadFlags = {};
const loaders = new Set<SourceLoader>();

export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** The flags of every command that loads a module. */
export function addLoadFlags(command: Command): Command {
  return command
    .option('--project <tsconfig>', 'the tsconfig of TypeScript sources (default: the nearest)')
    .option('--import <module>', 'load this module too, such as a hint module; may be repeated', repeated)
    .hook('preAction', () => void (flags = command.opts<LoadFlags>()));
}

function locate(path: string): string {
  const file = ENDINGS.map((ending) => resolve(path + ending)).find(isFile);
  if (!file) throw new Error(`There is no module ${path}. Check the path, and build the project first.`);
  if (/\.d\.[cm]?ts$/.test(file))
    throw new Error(`${path} has only declarations. Name the .js file, and pass its hints with --import.`);
  return realpathSync(file);
}

async function importJavaScript(file: string): Promise<Exports> {
  const {
    default: fallback,
    'module.exports': _,
    ...named
  } = (await import(pathToFileURL(file).href)) as Exports;
  const isCommonJs = file in require.cache && typeof fallback === 'object';
  const { __esModule, ...exported }: Exports = isCommonJs
    ? { ...named, ...fallback }
    : { ...named, default: fallback };
  return exported;
}

async function loadModule(path: string, file: string, loader: SourceLoader | undefined): Promise<Exports> {
  try {
    return loader ? { ...(await loader.load(file)) } : await importJavaScript(file);
  } catch (error) {
    // Node lists the modules that led there, ours among them.
    const cause = messageOf(error).replace(/\nRequire stack:[^]*/, '');
    throw new Error(`${path} threw as it loaded: ${cause}`, { cause: error });
  }
}

/** The exports of each module. */
export async function loadModules(given: readonly string[]): Promise<Exports[]> {
  const paths = [...(flags.import ?? []), ...given];
  const files = paths.map(locate);
  const sources = files.filter(isTypeScript);
  const loaderOf = new Map<string, SourceLoader>();
  for (const file of sources) {
    const { SourceLoader } = await import('../compiler/load-source.js');
    loaderOf.set(file, SourceLoader.for(file, sources, flags.project, readSource));
  }
  const applied = [...new Set(loaderOf.values())].map((loader) => {
    loaders.add(loader);
    return loader.applyHints(sources.filter((file) => loaderOf.get(file) === loader));
  });
  // What matters in the other files shows as a diagnostic of the schema that needs it.
  const isNamed = (warning: string) => sources.some((file) => warning.startsWith(`${shownPath(file)}:`));
  for (const warning of applied.flatMap(({ warnings }) => warnings).filter(isNamed))
    printError(`warning: ${warning}`);

  // What a module logs as it loads is no part of the result.
  globalThis.console = new Console(process.stderr);
  const loaded: Exports[] = [];
  for (const [index, file] of files.entries())
    loaded.push(await loadModule(paths[index] ?? file, file, loaderOf.get(file)));
  // The sources may have imported a hint module, which may be stale.
  for (const { again } of applied) again();
  return loaded.slice(paths.length - given.length);
}

/** The files that were read or run so far. */
export function loadedFiles(): string[] {
  const run = Object.keys(require.cache).filter((file) => !/[\\/]node_modules[\\/]/.test(file));
  return [...run, ...[...loaders].flatMap(({ project }) => project.inputs())];
}
