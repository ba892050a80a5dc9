import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

/**
 * Has libxml2 try each `{ schema, good, bad }`, and gives what went wrong: a schema that it refuses, a malformed
 * document, a good one that fails or a bad one that passes.
 */
export function libxml2Objections(cases) {
  const input = JSON.stringify(
    cases.map(({ schema, good = [], bad = [] }) => ({ schema, documents: [...good, ...bad] })),
  );
  const output = execFileSync(process.execPath, [join(__dirname, 'libxml2-judge.mjs')], {
    input,
    maxBuffer: 2 ** 28,
  });
  return JSON.parse(output.toString()).flatMap(({ schemaFault, faults }, index) => {
    const { schema, good = [], bad = [] } = cases[index];
    if (schemaFault) return [{ schema, fault: schemaFault }];
    return [...good, ...bad].flatMap((document, at) =>
      at < good.length === (faults[at] === null)
        ? []
        : [{ schema, document, fault: faults[at] ?? 'It passed.' }],
    );
  });
}
