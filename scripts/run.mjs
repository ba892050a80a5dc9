// Runs a sample, benchmark or conformance script against the built package: run.mjs FILE [ARGUMENTS].
import { createRequire } from 'node:module';
import { resolve } from 'node:path';

const require = createRequire(import.meta.url);
require('./register-typescript.cjs');
process.argv.splice(1, 1);
require(resolve(process.argv[1]));
