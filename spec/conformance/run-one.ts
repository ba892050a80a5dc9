// One conformance run, for main.ts: run-one.ts NAME [DATA_FOLDER]. The status is 0, 1, or 77 for a skipped run.

const [name, folder] = process.argv.slice(2);
const run = require(`./${name}.conformance.ts`);
const lacking = run.needsData && !folder ? 'DATA_FOLDER' : run.lacks?.();

if (lacking) {
  console.log(`  It needs ${lacking}.`);
  process.exitCode = 77;
} else {
  // A run whose promise never settles must not count as passed.
  process.exitCode = 1;
  Promise.resolve(run.default(folder)).then((hasPassed) => (process.exitCode = hasPassed ? 0 : 1));
}
