import { build } from 'esbuild';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { posix, relative, resolve } from 'node:path';

const JOINED = 'dist/core.js';

const inProject = (...parts) => relative('.', resolve(...parts)).replaceAll('\\', '/');

/** A module that the source loads on first use stays in its own file. */
const lazyStaysApart = {
  name: 'lazy-stays-apart',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) =>
      kind === 'require-call' ? { path: `./${inProject(resolveDir, path)}.js`, external: true } : undefined,
    ),
};

const SETTINGS = {
  plugins: [lazyStaysApart],
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'cjs',
  target: 'es2022',
  tsconfig: 'tsconfig.build.json',
  logLevel: 'error',
};

/** Keeps `__dirname` what it was in each file. Browsers have none. */
const ownFolder = {
  name: 'own-folder',
  setup: (bundler) =>
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const folder = JSON.stringify(`/${inProject(path, '..')}`);
      const source = readFileSync(path, 'utf8');
      if (/^export let /m.test(source))
        throw new Error('Other entries would not see an exported `let` change.');
      const contents = source.replace(
        /\b__dirname\b/g,
        `(typeof __dirname === 'string' ? __dirname + ${folder} : undefined)`,
      );
      return { contents, loader: 'ts' };
    }),
};

/** The main entry's modules, itself first, each with the names that it exports. */
async function modulesOfMainEntry() {
  const dryRun = { ...SETTINGS, metafile: true, write: false, outdir: 'dist' };
  const { inputs } = (await build({ ...dryRun, entryPoints: ['lib/index.ts'] })).metafile;
  const entryPoints = [...new Set(['lib/index.ts', ...Object.keys(inputs)])];
  const { outputs } = (await build({ ...dryRun, entryPoints, format: 'esm', splitting: true })).metafile;
  const exportsOf = new Map(Object.values(outputs).map(({ entryPoint, exports }) => [entryPoint, exports]));
  return entryPoints.map((file) => ({ path: file.replace(/\.ts$/, ''), names: exportsOf.get(file) }));
}

/**
 * Finding and opening small files is most of the main entry's load time, so its modules are joined in one. Each of
 * their compiled files then only points there, which leaves one copy of every class for all entries.
 */
export async function joinMainEntry() {
  const modules = await modulesOfMainEntry();
  // Not whole namespaces, for which esbuild defines a getter on each name at load.
  const source = modules.flatMap(({ path, names }, index) => [
    `import * as m${index} from './${path}';`,
    `exports['${path}'] = () => ({ ${names.map((name) => `${name}: m${index}.${name}`).join(', ')} });`,
  ]);
  const stdin = { contents: source.join('\n'), resolveDir: '.' };
  await build({ ...SETTINGS, stdin, outfile: JOINED, plugins: [lazyStaysApart, ownFolder] });

  const joined = createRequire(import.meta.url)(resolve(JOINED));
  for (const { path, names } of modules) {
    // esbuild renames a class that names itself, or that shares its name. Its keepNames would slow the load by a third.
    const values = joined[path]();
    const renamed = names
      .filter((name) => values[name]?.name !== name && typeof values[name] === 'function')
      .filter((name) => values[name].name.replace(/^_|\d+$/g, '') === name);
    const lines = [
      `'use strict';`,
      `Object.defineProperty(exports, '__esModule', { value: true });`,
      `const joined = require('${posix.relative(posix.dirname(`dist/${path}`), JOINED)}')['${path}']();`,
      // One assignment for each name, which is what lets `import` find it.
      ...names.map((name) => `exports.${name} = joined.${name};`),
      ...renamed.map((name) => `Object.defineProperty(joined.${name}, 'name', { value: '${name}' });`),
    ];
    writeFileSync(`dist/${path}.js`, `${lines.join('\n')}\n`);
  }
}
