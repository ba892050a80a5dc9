import { buildSync } from 'esbuild';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { useBrowser } from '../support/browser';
import { DONE, emptyProject, ENTRIES, MANIFEST, MODULES, NODES, TARBALL, tool } from './project';

const NEEDS_NEST = 'reflect-schema/nestjs';

const { folder, write, run, attempt, install, compile, bundle } = emptyProject();
const elsewhere = emptyProject();
const { open } = useBrowser();
const entries = ENTRIES.filter((entry) => entry !== NEEDS_NEST);
const command = join(folder, 'node_modules/.bin/reflect-schema');

beforeAll(() => {
  install(TARBALL);
  // Library checks are on: a declaration that names a missing peer fails here.
  const typed = entries.filter((entry) => entry !== 'reflect-schema/mcp');
  for (const settings of Object.keys(MODULES)) {
    // TypeScript 7 has no node10.
    const compiler =
      settings === 'node10' ? { ignoreDeprecations: '6.0' } : { tsc: tool('typescript7/bin/tsc') };
    compile(settings, ['main.ts', 'plain.test.ts'], { entries: typed, ...compiler });
  }
  write('lines.csv', 'sku,quantity\na-1,2\nb-2,0\n');
  write('point.json', { title: 'Point', type: 'object', properties: { x: { type: 'number' } } });
});

it('installs no optional peer', () => {
  const peers = Object.keys(MANIFEST.peerDependencies);
  expect(peers.filter((name) => existsSync(join(folder, 'node_modules', name)))).toEqual([]);
});

describe.each(NODES)('on Node $version', ({ path: node }) => {
  it.each(['node10', 'nodenext-esm'])('does the job, compiled for %s', (settings) => {
    expect(run(node, [`${settings}/main.js`])).toEqual(DONE);
  });

  it('gives the same exports of each entry to import and to require', () => {
    const script = `
      import { createRequire } from 'node:module';
      const require = createRequire(import.meta.url);
      for (const entry of ${JSON.stringify(entries)}) {
        const [imported, required] = [await import(entry), require(entry)];
        const names = Object.keys(required);
        if (names.length === 0 || names.some((name) => imported[name] !== required[name])) console.log(entry);
      }
      console.log('done');`;
    write('both.mjs', script);
    expect(run(node, ['both.mjs'])).toEqual(DONE);
  });

  it('runs the command', () => {
    expect(
      JSON.parse(run(node, [command, 'generate', 'nodenext-esm/model.js#Order']).stdout).required,
    ).toContain('lines');
    expect(JSON.parse(run(node, [command, 'convert', 'point.json', '--to', 'avro']).stdout).name).toBe(
      'Point',
    );
    const { status, stdout } = attempt(node, [
      command,
      'validate',
      '--schema',
      'node10/model.js#Line',
      'lines.csv',
    ]);
    expect([status, stdout]).toEqual([1, expect.stringContaining('quantity')]);
  });

  it('works under Jest with no transform', () => {
    const { stderr } = run(node, [
      tool('jest/bin/jest.js'),
      '-i',
      '--config',
      '{"transform":{},"testMatch":["**/node10/*.test.js"]}',
    ]);
    expect(stderr).toMatch(/Tests: +2 passed, 2 total/);
  });
});

it('has a command that npx finds, with its version', () => {
  expect(run('npx', ['--no', '--', 'reflect-schema', '--version']).stdout).toBe(`${MANIFEST.version}\n`);
});

it.each([
  [NEEDS_NEST, ['-e', `require('${NEEDS_NEST}')`], /@nestjs\//],
  [
    'serving MCP',
    [
      '-e',
      `require('reflect-schema/mcp').createMcpServer(new (require('reflect-schema/llm').ToolRegistry)())`,
    ],
    /npm install @modelcontextprotocol\/server/,
  ],
  ['a TypeScript source', [command, 'generate', 'node10/model.ts#Order'], /npm install.* typescript/],
])('names the peer that %s needs', (_, given, message) => {
  const { status, stderr } = attempt(process.execPath, given);
  expect([status === 0, stderr]).toEqual([false, expect.stringMatching(message)]);
});

it.each(['cjs', 'esm'])('works as a minified %s bundle, away from node_modules', (format) => {
  const { outfile, warnings } = bundle('bundler/main.js', format, elsewhere);
  expect(warnings).toEqual([]);
  expect(elsewhere.run(process.execPath, [outfile])).toEqual(DONE);
});

it('does the main job in a browser whose policy forbids eval', async () => {
  const contents = `
    import { mainJob } from './bundler/job.js';
    mainJob();
    try { new Function(''); document.title = 'eval is allowed'; } catch { document.title = 'done'; }`;
  const { warnings } = buildSync({
    ...{ absWorkingDir: folder, bundle: true, minify: true, logLevel: 'silent' },
    stdin: { contents, resolveDir: folder },
    platform: 'browser',
    outfile: 'page/job.js',
  });
  write(
    'page/index.html',
    `<meta http-equiv="Content-Security-Policy" content="script-src 'self'"><script src="job.js"></script>`,
  );
  const { page, errors } = await open(join(folder, 'page/index.html'));
  expect({ warnings, errors, title: await page.title() }).toEqual({
    warnings: [],
    errors: [],
    title: 'done',
  });
});
