import { diagnose, type Diagnostic, type Place } from './diagnostics';
import { isNamed } from './names';
import type { Attribute, DataType } from './types';

export function placeOf(type: DataType): Place {
  return {
    class: type.kind === 'record' ? type.class : undefined,
    owner: isNamed(type) ? type.name : 'The schema',
  };
}

/** What a writer's format cannot hold, each loss once for each place. */
export class Losses {
  readonly diagnostics: Diagnostic[] = [];
  place: Place = { owner: 'The schema' };
  readonly #messages = new Set<string>();

  constructor(private readonly format: string) {}

  report(cause: string, fix: string): void {
    const diagnostic = diagnose(this.place, { code: 'inexpressible', cause, fix });
    if (!this.#messages.has(diagnostic.message)) this.diagnostics.push(diagnostic);
    this.#messages.add(diagnostic.message);
  }

  leaveOut(rules: readonly string[]): void {
    if (rules.length === 0) return;
    this.report(`${this.format} cannot express ${rules.join(', ')}.`, 'Check the data with validate.');
  }

  /** An import keeps a default that its type refuses as a note, which only JSON Schema can write back. */
  leaveOutRefusedDefault({ default: accepted, type }: Attribute): void {
    const refused = type.notes?.default ?? undefined;
    if (accepted !== undefined || refused === undefined) return;
    this.report(
      `Its type refuses the default ${JSON.stringify(refused)}, so that is left out.`,
      'Correct it.',
    );
  }

  rename(what: string, from: string, to: string): void {
    if (from === to) return;
    this.report(
      `${this.format} calls the ${what} ${JSON.stringify(from)} ${to}.`,
      'Give it a name that is legal there, and distinct.',
    );
  }

  /** Runs `write` with a property as the place. */
  within<T>(property: string, write: () => T): T {
    const { place } = this;
    this.place = { ...place, property: place.property ? `${place.property}.${property}` : property };
    const result = write();
    this.place = place;
    return result;
  }
}
