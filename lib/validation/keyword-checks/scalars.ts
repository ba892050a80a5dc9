import type { Format } from 'ajv';
import { isRegExp } from '../../model/builtins';
import { counted, demand, type Check, type Rules } from './check';

function formatCheck<Value>(name: string, type: 'string' | 'number'): Check<Value> | undefined {
  const { fullFormats } = require('ajv-formats/dist/formats') as { fullFormats: Record<string, Format> };
  const format = Object.hasOwn(fullFormats, name) ? fullFormats[name] : undefined;
  if (format === undefined || format === true) return undefined;
  const definition = typeof format === 'object' && !isRegExp(format) ? format : { validate: format };
  if (((definition as { type?: string }).type ?? 'string') !== type) return undefined;
  const test = definition.validate as RegExp | ((value: Value) => boolean);
  // One of the library's expressions is global, and so remembers where it stopped.
  const holds = isRegExp(test) ? (value: Value) => String(value).search(test) >= 0 : test;
  return demand('format', `must match the format ${name}`, holds);
}

function isMultipleOf(value: number, step: number): boolean {
  if (Number.isInteger(step)) return value % step === 0;
  const quotient = value / step;
  return Math.abs(quotient - Math.round(quotient)) <= Math.abs(quotient) * 2 * Number.EPSILON;
}

const lengthOf = (text: string) => text.length - (text.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0);

export const STRING_RULES: Rules<string> = {
  minLength: (limit: number) =>
    demand(
      'minLength',
      `must have at least ${counted(limit, 'character')}`,
      (text) => lengthOf(text) >= limit,
    ),
  maxLength: (limit: number) =>
    demand(
      'maxLength',
      `must have at most ${counted(limit, 'character')}`,
      (text) => lengthOf(text) <= limit,
    ),
  pattern(source: string) {
    const pattern = new RegExp(source, 'u');
    return demand('pattern', `must match the pattern ${source}`, (text) => pattern.test(text));
  },
  format: (name: string) => formatCheck(name, 'string'),
};

export const NUMBER_RULES: Rules<number> = {
  minimum: (limit: number) => demand('minimum', `must be at least ${limit}`, (value) => value >= limit),
  maximum: (limit: number) => demand('maximum', `must be at most ${limit}`, (value) => value <= limit),
  exclusiveMinimum: (limit: number) =>
    demand('exclusiveMinimum', `must be more than ${limit}`, (value) => value > limit),
  exclusiveMaximum: (limit: number) =>
    demand('exclusiveMaximum', `must be less than ${limit}`, (value) => value < limit),
  multipleOf: (step: number) =>
    demand('multipleOf', `must be a multiple of ${step}`, (value) => isMultipleOf(value, step)),
  format: (name: string) => formatCheck(name, 'number'),
};
