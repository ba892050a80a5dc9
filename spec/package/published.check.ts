import { emptyProject, MANIFEST, NODES, TARBALL, tool } from './project';
import { PROJECT } from '../support/scratch';

const { run } = emptyProject();

describe('the tarball', () => {
  it('is clean for publint, suggestions included', () => {
    const { stdout } = run(tool('.bin/publint'), ['run', TARBALL, '--strict']);
    expect(stdout).toContain('All good!');
  });

  it('has types that every module resolution finds', () => {
    const { stdout } = run(tool('.bin/attw'), [TARBALL, '--no-definitely-typed', '--format', 'ascii']);
    expect(stdout).toContain('No problems found');
  });

  it('holds the build, the default settings and the manual, and nothing else', () => {
    const files = run('tar', ['-tzf', TARBALL])
      .stdout.trim()
      .split('\n')
      .map((path) => path.replace('package/', ''));
    const isMeant =
      /^(dist\/.*\.(js|d\.ts|properties)|config\/.*\.properties|docs\/.*|README\.md|LICENSE|package\.json)$/;
    expect(files.filter((file) => !isMeant.test(file))).toEqual([]);
    expect(files).toEqual(
      expect.arrayContaining([MANIFEST.bin['reflect-schema'], 'dist/config/reflect-schema.properties']),
    );
  });

  it('has the public API of the snapshot', () => {
    run(process.execPath, ['scripts/public-api.mjs', '--check'], { cwd: PROJECT });
  });
});

it.each(NODES)('the checks have Node $version', ({ version, path }) => {
  expect(run(path, ['--version']).stdout).toMatch(`v${version}.`);
});
