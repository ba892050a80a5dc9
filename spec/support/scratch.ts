import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export const PROJECT = join(__dirname, '../..');

/** A temporary folder with these files, removed after the spec file. It can load the built package and `packages`. */
export function scratchFolder(files = {}, packages = []) {
  const folder = mkdtempSync(join(tmpdir(), 'reflect-schema-'));
  const write = (name, content) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  for (const [name, content] of Object.entries({ 'package.json': '{}', ...files })) write(name, content);
  for (const name of ['reflect-schema', ...packages]) {
    const link = join(folder, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(name === 'reflect-schema' ? PROJECT : join(PROJECT, 'node_modules', name), link, 'junction');
  }
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  const node = (given, options = {}) =>
    spawnSync(process.execPath, given, { cwd: folder, encoding: 'utf8', ...options });
  const command = (given, options = {}) => node([join(PROJECT, 'dist/lib/cli/main.js'), ...given], options);
  return { folder, write, node, command };
}

/** Runs a sample as `npm start` does, against the built package. */
export function runSample(name, given = [], options = {}) {
  return spawnSync(process.execPath, ['scripts/run.mjs', `samples/${name}`, ...given], {
    cwd: PROJECT,
    encoding: 'utf8',
    ...options,
  });
}
