import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** Installs packages that are no dependency of ours in a folder that later runs reuse, and gives that folder. */
export function installInScratch(name, dependencies) {
  const cache = process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache');
  const folder = join(cache, 'reflect-schema', name);
  const finished = join(folder, 'installed');
  if (!existsSync(finished)) {
    console.log(`Installing ${Object.keys(dependencies).join(', ')} in ${folder}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, dependencies }));
    execSync('npm install --prefix . --ignore-scripts --no-audit --no-fund --loglevel=error', {
      cwd: folder,
      stdio: ['ignore', 2, 2],
    });
    writeFileSync(finished, '');
  }
  return folder;
}
