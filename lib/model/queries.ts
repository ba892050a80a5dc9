import { isJsonPrimitive } from './json';
import type { AnyType, DataType, IntegerType, NumberBounds } from './types';

export const ANY: AnyType = Object.freeze({ kind: 'any' });

export function acceptsNull(type: DataType): boolean {
  switch (type.kind) {
    case 'nullable':
    case 'any':
      return true;
    case 'constant':
      return type.value === null;
    case 'enum':
      return type.members.some((member) => member.value === null);
    case 'union':
    case 'reference':
      return leadsToNull(type);
    default:
      return false;
  }
}

/** Without recursion, so that a long chain of unions and references is safe. */
function leadsToNull(root: DataType): boolean {
  const found = new Set([root]);
  for (const type of found) {
    if (type.kind === 'reference') found.add(type.type);
    else if (type.kind === 'union') for (const member of type.members) found.add(member);
    else if (acceptsNull(type)) return true;
  }
  return false;
}

export function orNull(type: DataType): DataType {
  return acceptsNull(type) ? type : { kind: 'nullable', type };
}

/** Whether equal values of this type are also identical in an instance. */
export function isPrimitive(type: DataType): boolean {
  if (type.kind === 'nullable') return isPrimitive(type.type);
  if (type.kind === 'union') return type.members.every(isPrimitive);
  if (type.kind === 'constant') return isJsonPrimitive(type.value);
  return ['string', 'boolean', 'integer', 'float', 'enum', 'time'].includes(type.kind);
}

/** The declared bounds, tightened by the width. A 64-bit width adds no upper bound: no double holds it. */
export function integerBounds(type: IntegerType): NumberBounds {
  const { bits = 64, unsigned, exclusiveMinimum, exclusiveMaximum, multipleOf } = type;
  const span = bits === 64 ? Infinity : 2 ** (unsigned ? bits : bits - 1);
  const minimum = Math.max(type.minimum ?? -Infinity, unsigned ? 0 : -span);
  const maximum = Math.min(type.maximum ?? Infinity, span - 1);
  return tightened({ minimum, maximum, exclusiveMinimum, exclusiveMaximum, multipleOf });
}

/** The bounds without those that are infinite, or that another makes redundant. */
export function tightened(bounds: NumberBounds): NumberBounds {
  const { minimum = -Infinity, exclusiveMinimum = -Infinity } = bounds;
  const { maximum = Infinity, exclusiveMaximum = Infinity } = bounds;
  const result: Partial<Record<keyof NumberBounds, number>> = {};
  if (minimum > exclusiveMinimum) result.minimum = minimum;
  else if (exclusiveMinimum > -Infinity) result.exclusiveMinimum = exclusiveMinimum;
  if (maximum < exclusiveMaximum) result.maximum = maximum;
  else if (exclusiveMaximum < Infinity) result.exclusiveMaximum = exclusiveMaximum;
  if (bounds.multipleOf !== undefined) result.multipleOf = bounds.multipleOf;
  return result;
}
