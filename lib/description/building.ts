import { freezeType } from '../model/traverse';
import type { DataType } from '../model/types';

// Descriptions may refer to each other in cycles, so a type is handed out first, filled later and frozen last.

interface Batch {
  readonly steps: (() => void)[];
  readonly types: DataType[];
  readonly undos: (() => void)[];
}

let batch: Batch | undefined;

/** Runs a step once the type that is being built has been handed out. Steps run in order. */
export function later(step: () => void): void {
  if (batch) batch.steps.push(step);
  else step();
}

/** The outermost call finishes and freezes every type that was built within it, or undoes them all. */
export function building(build: () => DataType, undo: () => void): DataType {
  const isOutermost = batch === undefined;
  const { steps, types, undos } = (batch ??= { steps: [], types: [], undos: [] });
  undos.push(undo);
  try {
    const type = build();
    types.push(type);
    if (!isOutermost) return type;
    for (const step of steps) step();
    for (const built of types) freezeType(built);
    return type;
  } catch (error) {
    if (isOutermost) for (const step of undos) step();
    throw error;
  } finally {
    if (isOutermost) batch = undefined;
  }
}

/** A changed copy of a type that may not be filled yet. */
export function changed<Type extends DataType>(type: Type, change: (type: Type) => Partial<Type>): Type {
  const copy = { ...type, ...change(type) };
  later(() => Object.assign(copy, type, change(type)));
  return copy;
}
