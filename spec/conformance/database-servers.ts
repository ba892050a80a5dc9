import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { DataSource } from 'typeorm';
import { installInScratch } from './scratch-install';

// Each server is new, lives in a temporary folder, and listens only on a socket in there.

const NOBODY = 65534;
/** Neither server runs as root. */
const AS_USER = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};

const mariaFlags = (folder) => ['--no-defaults', `--datadir=${folder}/data`, `--socket=${folder}/socket`];

const SERVERS = {
  postgres: {
    setUp: (folder) => ['initdb', '-D', `${folder}/data`, '-U', 'postgres', '-A', 'trust', '-E', 'UTF8'],
    serve: (folder) => ['postgres', '-D', `${folder}/data`, '-k', folder, '-h', '', '-F'],
    driver: 'pg',
    connection: (folder) => ({ type: 'postgres', host: folder, port: 5432, username: 'postgres' }),
  },
  mysql: {
    setUp: (folder) => ['mariadb-install-db', ...mariaFlags(folder)],
    serve: (folder) => ['mariadbd', ...mariaFlags(folder), '--skip-networking', '--skip-grant-tables'],
    driver: 'mysql2',
    firstQuery: 'ALTER DATABASE test CHARACTER SET utf8mb4',
    connection: (folder) => ({
      type: 'mariadb',
      socketPath: `${folder}/socket`,
      database: 'test',
      charset: 'utf8mb4',
    }),
  },
};

/** The programs of a database that are not on the PATH. */
export function missingPrograms(database) {
  const { setUp, serve } = SERVERS[database];
  return [setUp('')[0], serve('')[0]].filter((program) => spawnSync(program, ['--help']).error);
}

async function connect(options) {
  for (let tries = 1; ; tries++) {
    try {
      return await new DataSource(options).initialize();
    } catch (error) {
      if (tries === 60) throw error;
      await setTimeout(500);
    }
  }
}

/** Runs `use` on a TypeORM data source with these entities. */
export async function withDatabase(database, entities, use) {
  const { setUp, serve, driver, connection, firstQuery } = SERVERS[database];
  const load = createRequire(join(installInScratch('drivers', { pg: '8', mysql2: '3' }), 'package.json'));
  const folder = mkdtempSync(join(tmpdir(), 'reflect-schema-'));
  const start = (run, [program, ...given]) =>
    run(program, given, { ...AS_USER, cwd: folder, stdio: 'ignore' });
  let server, source;
  try {
    if (AS_USER.uid) chownSync(folder, NOBODY, NOBODY);
    start(execFileSync, setUp(folder));
    server = start(spawn, serve(folder));
    source = await connect({ ...connection(folder), driver: load(driver), entities });
    if (firstQuery) await source.query(firstQuery);
    await source.synchronize();
    return await use(source);
  } finally {
    await source?.destroy();
    if (server?.kill()) await once(server, 'exit');
    rmSync(folder, { recursive: true, force: true });
  }
}
