import { Console } from 'node:console';
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf } from '../model/builtins';

export interface LoadedExport {
  readonly value: unknown;
  /** The part after a dot, as in `module#Weather.getWeather`. */
  readonly member?: string;
}

const isFile = (path: string) => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;

async function loadModule(path: string): Promise<Record<string, unknown>> {
  const file = ['', '.js', '.cjs', '.mjs', '/index.js'].map((ending) => resolve(path + ending)).find(isFile);
  if (!file) throw new Error(`There is no module ${path}. Check the path, and build the project first.`);
  if (/\.[cm]?tsx?$/.test(file)) throw new Error(`${path} is TypeScript. Compile it, and name the .js file.`);

  // What a module logs as it loads is no part of the result.
  globalThis.console = new Console(process.stderr);
  try {
    const {
      default: fallback,
      'module.exports': _,
      ...named
    } = (await import(pathToFileURL(file).href)) as Record<string, unknown>;
    const isCommonJs = file in require.cache && typeof fallback === 'object';
    const { __esModule, ...exported }: Record<string, unknown> = isCommonJs
      ? { ...named, ...fallback }
      : { ...named, default: fallback };
    return exported;
  } catch (error) {
    throw new Error(`${path} threw as it loaded: ${messageOf(error)}`, { cause: error });
  }
}

/** Loads `path/to/module#Export`. */
export async function loadExport(reference: string): Promise<LoadedExport> {
  const hash = reference.lastIndexOf('#');
  const path = hash < 0 ? reference : reference.slice(0, hash);
  const [name = '', member] = hash < 0 ? [] : reference.slice(hash + 1).split('.');
  const exported = await loadModule(path);
  if (Object.hasOwn(exported, name) && exported[name] !== undefined) return { value: exported[name], member };

  const names = Object.keys(exported).filter((key) => exported[key] !== undefined);
  const cause = name
    ? `${path} has no export ${name}.`
    : `Name an export, as in ${path}#${names[0] ?? 'User'}.`;
  throw new Error(`${cause} ${names.length > 0 ? `It exports ${names.join(', ')}.` : 'It exports nothing.'}`);
}
