import type { DataType } from './types';

/**
 * Decides how a writer spells a type. It is called for every type, a named one where it is defined.
 * Return undefined for the default. `byDefault()` gives that default to build on, and `byDefault(other)`
 * the default for another type in this one's place; what lies inside either comes through the mapper again.
 */
export type TypeMapper<Written> = (
  type: DataType,
  byDefault: (other?: DataType) => Written,
) => Written | undefined;
