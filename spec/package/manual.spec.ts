import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { withoutServices } from '../support/environment';
import { PROJECT, scratchFolder } from '../support/scratch';

// The ```ts blocks of each page, joined as one ES module, are compiled strictly against the built package and run.
// `npx jest spec/package/manual -t PAGE` tries one page.

const OPTIONS = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  types: ['node'],
  strict: true,
  skipLibCheck: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
};

/** A page with all but its code blanked, so that a line of the module is that line of the page. */
function codeOf(markdown) {
  let open;
  const lines = markdown.split('\n').map((line) => {
    const [, fence, info] = /^\s*(`{3,})(.*)$/.exec(line) ?? [];
    if (!open) open = fence && { fence, isRun: /^(ts|typescript)\b/.test(info.trim()) };
    else if (fence?.startsWith(open.fence) && !info.trim()) open = undefined;
    else if (open.isRun) return line;
    return '';
  });
  return lines.join('\n');
}

const pages = [
  'README.md',
  ...readdirSync(join(PROJECT, 'docs'), { recursive: true }).map((name) => `docs/${name}`),
]
  .filter((page) => page.endsWith('.md'))
  .map((page) => ({ page, code: codeOf(readFileSync(join(PROJECT, page), 'utf8')) }))
  .filter(({ code }) => code.trim());

const { dependencies, devDependencies } = require('../../package.json');
const { folder, write, node } = scratchFolder({}, Object.keys({ ...dependencies, ...devDependencies }));

// The pages share the parsed declaration files, which are most of the work.
const host = ts.createCompilerHost(OPTIONS);
const parsed = new Map();
const { getSourceFile } = host;
host.getCurrentDirectory = () => folder;
host.getSourceFile = (name, ...rest) =>
  parsed.get(name) ?? parsed.set(name, getSourceFile(name, ...rest)).get(name);

function compile(page, code) {
  const path = write(`${page}.mts`, code);
  const program = ts.createProgram([path], OPTIONS, host);
  const file = program.getSourceFile(path);
  const faults = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
    ({ start, messageText }) =>
      `${page}:${file.getLineAndCharacterOfPosition(start).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
  );
  program.emit(file);
  return { faults, script: path.replace(/ts$/, 'js') };
}

describe('the examples of the manual', () => {
  it.each(pages)('compile and run: $page', ({ page, code }) => {
    const { faults, script } = compile(page, code);
    expect(faults).toEqual([]);

    const cwd = join(folder, `${page}.files`);
    mkdirSync(cwd);
    const { status, signal, stderr } = node([script], { cwd, env: withoutServices(), timeout: 45_000 });
    if (status !== 0)
      throw new Error(`${page} ${signal ? 'did not end' : `ended with ${status}`}:\n${stderr}`);
  });

  it('are the ts blocks, and a fault names its line', () => {
    const page = ['```sh', 'nonsense(', '```', 'Text', '```ts', "const age: number = '1';", '```'];
    expect(compile('wrong.md', codeOf(page.join('\n'))).faults).toEqual([
      "wrong.md:6: Type 'string' is not assignable to type 'number'.",
    ]);
    expect(pages.map(({ page }) => page)).toContain('README.md');
  });
});
