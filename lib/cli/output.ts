import type { Diagnostic } from '../model/diagnostics';

export const CHECK_FAILED = 1;
export const COULD_NOT_RUN = 2;

/** Users' text may hold escape sequences, which a terminal would obey. */
export function printable(text: string): string {
  return text.replace(
    /[^\P{Cc}\n\t]/gu,
    (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

export function printResult(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function printError(message: string): void {
  process.stderr.write(`reflect-schema: ${printable(message)}\n`);
}

export function printDiagnostic({ severity, message }: Diagnostic): void {
  if (severity === 'warning') printError(`warning: ${message}`);
}
