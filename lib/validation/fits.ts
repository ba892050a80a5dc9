import type { DataType } from '../model/types';
import { readValue } from './read-value';
import { Abort, Walk } from './walk';

/** Whether input has the type and keeps its bounds. No rule or test runs, so the answer never has to wait. */
export function fits(type: DataType, value: unknown): boolean {
  const walk = new Walk({ io: 'input', options: { maxResults: 0 }, secretKeys: new Set() });
  walk.runsChecks = false;
  try {
    readValue(type, value, walk);
  } catch (error) {
    if (error instanceof Abort) return false;
    throw error;
  }
  return walk.findings.counts.error === 0;
}
