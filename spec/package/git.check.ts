import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PROJECT } from '../support/scratch';
import { DONE, emptyProject } from './project';

const repository = emptyProject();
const { run, install, compile } = emptyProject();

// A repository of the files as they are now, so that the check needs no commit.
beforeAll(() => {
  const { stdout } = run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: PROJECT,
  });
  for (const file of stdout.split('\0').filter((file) => file && existsSync(join(PROJECT, file))))
    cpSync(join(PROJECT, file), join(repository.folder, file));
  const settings = ['user.name=check', 'user.email=check@localhost', 'commit.gpgsign=false'].flatMap(
    (pair) => ['-c', pair],
  );
  for (const given of [['init'], ['add', '--all'], ['commit', '-m', 'Check']])
    repository.run('git', [...settings, ...given]);

  install(`git+${pathToFileURL(repository.folder)}`);
  compile('nodenext-esm', ['main.ts'], { skipLibCheck: true });
});

describe('installed from a git URL', () => {
  it('does the main job', () => {
    expect(run(process.execPath, ['nodenext-esm/main.js'])).toEqual(DONE);
  });

  it('has the command', () => {
    const { stdout } = run('npx', ['--no', 'reflect-schema', 'generate', 'nodenext-esm/model.js#Order']);
    expect(JSON.parse(stdout).required).toContain('lines');
  });
});
