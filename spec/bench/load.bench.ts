import { execFileSync } from 'node:child_process';
import { median, report } from './measure';

// Each sample is a new process that times only the load. The contenders take turns.

const ROUNDS = 21;
const LOADERS = {
  require: (name) => ['-p', `const start = performance.now(); require('${name}'); performance.now() - start`],
  import: (name) => [
    '--input-type=module',
    '-e',
    `const start = performance.now(); await import('${name}'); console.log(performance.now() - start)`,
  ],
};

for (const [way, argumentsFor] of Object.entries(LOADERS)) {
  const load = (name) => Number(execFileSync(process.execPath, argumentsFor(name), { encoding: 'utf8' }));
  const samples = Array.from({ length: ROUNDS }, () => [load('reflect-schema'), load('zod')]);
  const [ours, zod] = [0, 1].map((index) => median(samples.map((pair) => pair[index])));
  report(`time to ${way} the main entry, against Zod`, ours / zod, {
    atMost: 0.5,
    detail: `${ours.toFixed(1)} ms, ${zod.toFixed(1)} ms`,
  });
}
