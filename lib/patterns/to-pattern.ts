import { toUnicodeSyntax } from './unicode-syntax';

export type PatternResult = { pattern: string; reason?: undefined } | { pattern?: undefined; reason: string };

export function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

function compiles(source: string, flags: string): boolean {
  try {
    new RegExp(source, flags);
    return true;
  } catch {
    return false;
  }
}

/** Spells out the flags `i`, `m`, `s` and `v`, since a JSON Schema pattern has none. */
function withoutFlags(source: string, flags: string): string {
  const modifiers = flags.replace(/[^ims]/g, '');
  if (modifiers === '' && !flags.includes('v')) return source;
  if (modifiers.includes('i') && /\\[1-9k]/.test(source.replaceAll('\\\\', ''))) {
    throw new Error('a backreference cannot ignore case without a flag');
  }
  const rewrite = require('regexpu-core') as (source: string, flags: string, options: object) => string;
  const options = { modifiers: 'transform', unicodeSetsFlag: 'transform' };
  const mode = flags.replace(/[^uv]/g, '');
  if (modifiers === '') return rewrite(source, mode, options);
  return rewrite(`(?${modifiers}:${source})`, mode, options).slice('(?:'.length, -')'.length);
}

/** The JSON Schema pattern, read with the flag `u`, that matches what a regular expression does. */
export function toPattern(source: string, flags = ''): PatternResult {
  try {
    new RegExp(source, flags);
    let pattern = withoutFlags(source, flags);
    const changesMeaning = /\\[pPu]\{|-\\u[d-fD-F]|\\u[dD][89a-fA-F]|[\ud800-\udfff]/.test(pattern);
    if (!/[uv]/.test(flags) && (changesMeaning || !compiles(pattern, 'u')))
      pattern = toUnicodeSyntax(pattern);
    new RegExp(pattern, 'u');
    return { pattern: flags.includes('y') ? `^(?:${pattern})` : pattern };
  } catch (error) {
    return { reason: (error as Error).message };
  }
}

/** For a pattern given as text to a schema: it is read with the flag `u` wherever that is possible. */
export function fromSchemaPattern(source: string): PatternResult {
  return compiles(source, 'u') ? { pattern: source } : toPattern(source);
}
