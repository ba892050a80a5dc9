import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { join } from 'node:path';

const VERSION = '3.7';

/**
 * Installs @vendure/core in a scratch folder, which later runs reuse. `root` is the package's folder, and
 * `load` is `require` as a module of that package has it.
 */
export function installVendure() {
  const cache = process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache');
  const folder = join(cache, 'reflect-schema', `vendure-${VERSION}`);
  const finished = join(folder, 'installed');
  if (!existsSync(finished)) {
    console.log(`Installing @vendure/core ${VERSION} in ${folder}`);
    mkdirSync(folder, { recursive: true });
    const manifest = { private: true, dependencies: { '@vendure/core': `~${VERSION}.0` } };
    writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
    execSync('npm install --prefix . --ignore-scripts --no-audit --no-fund --loglevel=error', {
      cwd: folder,
      stdio: ['ignore', 2, 2],
    });
    writeFileSync(finished, '');
  }
  const root = join(folder, 'node_modules/@vendure/core');
  const load = createRequire(join(root, 'package.json'));
  return {
    folder,
    root,
    load,
    version: load('./package.json').version,
    /** The entity classes by name. */
    entities: () => load('./dist/entity/entities').coreEntitiesMap,
  };
}
