import { compact } from '../model/json';
import { tightened } from '../model/queries';
import type { DataType, Direction, NumberEncoding } from '../model/types';
import type { MergedConstraints } from './constraints';

export type ScalarKind =
  'string' | 'boolean' | 'number' | 'integer' | 'bigint' | 'decimal' | 'instant' | 'date' | 'time' | 'bytes';

interface ScalarShape {
  readonly native?: boolean;
  readonly encoding?: NumberEncoding;
}

const isoText = (date: Date | undefined) =>
  date && !Number.isNaN(date.getTime()) ? date.toISOString() : undefined;

/** Each kind takes the constraints that mean something for it. */
export function buildScalar(
  kind: ScalarKind,
  shape: ScalarShape,
  limits: MergedConstraints,
  io: Direction,
): DataType {
  const { minLength, maxLength, bits, unsigned, precision, scale } = limits;
  const { native, encoding = io === 'input' ? 'either' : 'string' } = shape;
  switch (kind) {
    case 'string':
      return compact({ kind, minLength, maxLength, patterns: limits.patterns, format: limits.format });
    case 'integer':
      return compact({ kind, bits, unsigned, ...tightened(limits) });
    case 'number':
      return compact({
        kind: 'float',
        bits: bits === 32 || bits === 64 ? bits : undefined,
        ...tightened(limits),
      });
    case 'bigint':
      return compact({
        kind,
        encoding,
        native,
        unsigned,
        bits: bits === 64 ? bits : undefined,
        ...tightened(limits),
      });
    case 'decimal':
      return compact({ kind, encoding, precision, scale, ...tightened(limits) });
    case 'instant':
      return compact({ kind, earliest: isoText(limits.earliest), latest: isoText(limits.latest) });
    case 'date':
      return compact({ kind, native });
    case 'bytes':
      return compact({ kind, minLength, maxLength });
    case 'boolean':
    case 'time':
      return { kind };
  }
}
