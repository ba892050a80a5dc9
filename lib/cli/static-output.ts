import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { shownPath } from '../compiler/tsconfig';
import { isNamed } from '../model/names';
import { writeTree } from '../output/write-tree';
import { constantsModule } from './constants-module';
import { FORMATS, type FormatFlags, type FormatName, type Subject } from './formats';
import { assertReplaceable, checkFiles, headerOf, isStale, keepFile, type KeepFlags } from './kept-output';
import { CHECK_FAILED, printError, printResult } from './output';

export interface OutputFlags extends FormatFlags, KeepFlags {
  out?: string;
  outDir?: string;
  module?: string;
  objects?: boolean;
}

/** Subjects that are written in one format. */
export interface Batch {
  readonly format: FormatName;
  readonly subjects: readonly Subject[];
}

function documentOf(batches: readonly Batch[], flags: OutputFlags): string {
  const [first = '', second] = batches.map(({ format, subjects }) => FORMATS[format].text(subjects, flags));
  if (second === undefined) return first;
  const [schemas, tools] = [JSON.parse(first), JSON.parse(second)] as unknown[];
  return JSON.stringify({ schemas, tools: [tools].flat() }, null, 2);
}

function nameOf(subject: Subject, format: FormatName): string {
  if (format === 'tool') {
    const tool = subject.tool() as { name?: string; function?: { name: string } };
    return tool.function?.name ?? tool.name ?? 'tool';
  }
  const description = subject.describe();
  const type = description.typeFor(description.io);
  return isNamed(type) ? type.name : 'anonymous';
}

function moduleOf(batches: readonly Batch[], file: string, flags: OutputFlags): string {
  const constants = batches.flatMap(({ format, subjects }) =>
    subjects.map((subject) => ({
      name: nameOf(subject, format),
      format,
      text: FORMATS[format].text([subject], flags),
    })),
  );
  return headerOf('generate') + constantsModule(constants, file, flags.objects ?? false);
}

/** Files like ours that no class gives any more. They may be someone else's, so they are never deleted. */
function reportLeftovers(folder: string, paths: readonly string[], { check }: KeepFlags): void {
  const endingOf = (path: string) => /(?:\.schema|\.tool)?\.\w+$/.exec(path)?.[0];
  const endings = new Set(['.schema.json', '.tool.json', ...paths.map(endingOf)]);
  const present = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
  const ours = new Set(paths);
  for (const path of present.map((name) => resolve(folder, name)).sort()) {
    if (
      ours.has(path) ||
      path.includes('node_modules') ||
      path.endsWith('.ts') ||
      !endings.has(endingOf(path))
    )
      continue;
    printError(
      `${check ? '' : 'warning: '}${shownPath(path)} comes from no class or tool. Delete it, or move it out of ${folder}.`,
    );
    if (check) process.exitCode = CHECK_FAILED;
  }
}

export function assertOutputFlags({ out, outDir, module, objects, check, watch }: OutputFlags): void {
  if ((check ?? watch) && (out ?? outDir ?? module) === undefined)
    throw new Error(`--${check ? 'check' : 'watch'} needs output to keep. Add --out-dir, --module or --out.`);
  if (objects && module === undefined)
    throw new Error('--objects adds to a module of constants. Add --module.');
  if (module !== undefined && !/(?<!\.d)\.[cm]?[jt]s$/.test(module))
    throw new Error('--module must end in .ts, .mts, .cts, .js, .mjs or .cjs.');
  if (module !== undefined) assertReplaceable(module, 'generate');
}

/**
 * Prints, writes or checks the output, and gives its paths. All of it is made before any is written.
 * `isWhole`: the batches hold all that belongs in the output folder.
 */
export function deliverOutput(batches: readonly Batch[], flags: OutputFlags, isWhole: boolean): string[] {
  const { out, outDir, module } = flags;
  if ((out ?? outDir ?? module) === undefined) printResult(documentOf(batches, flags));
  const single = [
    ...(out === undefined ? [] : [{ path: out, text: `${documentOf(batches, flags)}\n` }]),
    ...(module === undefined ? [] : [{ path: module, text: moduleOf(batches, resolve(module), flags) }]),
  ];
  const folder = outDir ?? '';
  const tree =
    outDir === undefined
      ? []
      : batches.flatMap(({ format, subjects }) => FORMATS[format].files(subjects, flags));
  const placed = tree.map(({ path, text }) => ({ path: join(folder, path), text }));

  if (flags.check) {
    checkFiles([...placed, ...single]);
  } else {
    const isChanged = placed.map(isStale);
    // All go through writeTree, which finds two of one name; those with only other line endings stay as they are.
    const content = (index: number) =>
      isChanged[index] ? tree[index]?.text : readFileSync(placed[index]?.path ?? '');
    if (outDir !== undefined)
      writeTree(
        outDir,
        tree.map(({ path }, index) => ({ path, content: content(index) ?? '' })),
      );
    const written = [
      ...placed.filter((_, index) => isChanged[index]),
      ...single.filter((file) => keepFile(file, flags)),
    ];
    for (const { path } of written) printError(`Wrote ${shownPath(path)}.`);
  }
  if (outDir !== undefined && isWhole)
    reportLeftovers(
      outDir,
      [...placed, ...single].map(({ path }) => resolve(path)),
      flags,
    );
  return [...placed, ...single].map(({ path }) => resolve(path));
}
