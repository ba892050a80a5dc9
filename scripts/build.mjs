import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, rmSync } from 'node:fs';
import { joinMainEntry } from './join-main-entry.mjs';

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json'], {
  stdio: ['ignore', 2, 2],
});
copyFileSync('config/reflect-schema.properties', 'dist/config/reflect-schema.properties');
await joinMainEntry();
chmodSync('dist/lib/cli/main.js', 0o755);
