import { tightened } from './queries';
import type { BigIntType, DecimalType, NumberBounds } from './types';

// Patterns for values that JSON holds as text. None uses lookaround, which model providers refuse.

export const TIME_PATTERN = '^([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9](\\.[0-9]+)?)?$';

export const BASE64_PATTERN = '^[A-Za-z0-9+/]*={0,2}$';

/** Databases round a longer fraction, so precision limits only the digits before the point. */
function wholeDigits({ precision, scale = 0 }: DecimalType): number | undefined {
  return precision === undefined ? undefined : Math.max(precision - scale, 0);
}

export function numberTextPattern(type: BigIntType | DecimalType): string {
  if (type.kind === 'bigint') return type.unsigned ? '^[0-9]+$' : '^-?[0-9]+$';
  const digits = wholeDigits(type);
  const whole = digits === undefined ? '[0-9]+' : digits === 0 ? '0' : `[0-9]{1,${digits}}`;
  return `^-?${whole}(\\.[0-9]+)?$`;
}

/** The declared bounds with those that the sign or the precision implies. */
export function exactNumberBounds(type: BigIntType | DecimalType): NumberBounds {
  if (type.kind === 'bigint') {
    return tightened(type.unsigned ? { ...type, minimum: Math.max(type.minimum ?? 0, 0) } : type);
  }
  const limit = Number(`1e${wholeDigits(type) ?? 999}`);
  return tightened({
    ...type,
    exclusiveMinimum: Math.max(type.exclusiveMinimum ?? -limit, -limit),
    exclusiveMaximum: Math.min(type.exclusiveMaximum ?? limit, limit),
  });
}
