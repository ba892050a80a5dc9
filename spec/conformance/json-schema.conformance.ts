import Ajv from 'ajv';
import Ajv04 from 'ajv-draft-04';
import Ajv2020 from 'ajv/dist/2020';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromJsonSchema, toJsonSchema } from 'reflect-schema';

// The required cases of the JSON Schema Test Suite. Its remotes stand for this address and are read from disk.
const REMOTES = 'http://localhost:1234/';
const DRAFTS = { draft4: 'draft-04', draft7: 'draft-07', 'draft2020-12': 'draft-2020-12' };
const JUDGES = { 'draft-04': Ajv04, 'draft-07': Ajv, 'draft-2020-12': Ajv2020 };

// Strict mode refuses schemas that the suite has on purpose.
const OPTIONS = { strict: false, logger: false, ownProperties: true };

export const needsData = true;

const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));

// One for all schemas, since compiling a meta-schema takes far longer than a case does.
const metaJudges = Object.fromEntries(
  Object.entries(JUDGES).map(([name, Judge]) => [name, new Judge(OPTIONS)]),
);

function ajvJudge(schema, dialect, resolver) {
  const ajv = new JUDGES[dialect]({ ...OPTIONS, validateSchema: false });
  for (;;) {
    try {
      return ajv.compile(schema);
    } catch (error) {
      const remote = error.missingSchema && !ajv.refs[error.missingSchema] && resolver?.(error.missingSchema);
      if (!remote) throw error;
      ajv.addSchema(remote, error.missingSchema);
    }
  }
}

/** For each case, whether the judge gives the expected verdict. One that throws gives none. */
function outcomes(makeJudge, tests) {
  const attempt = (run) => {
    try {
      return run();
    } catch (error) {
      return error;
    }
  };
  const judge = attempt(makeJudge);
  return tests.map(({ data, valid }) => typeof judge === 'function' && attempt(() => judge(data)) === valid);
}

function judgesOf(schema, dialect, resolver) {
  const imported = () => fromJsonSchema(schema, { dialect, resolver, onDiagnostic() {} });
  const exported = (target) => {
    const written = toJsonSchema(imported(), { target, onDiagnostic() {} });
    metaJudges[target].validateSchema(written, true);
    return ajvJudge(written, target);
  };
  const validating = (description) => (data) => {
    const { isValid } = description.validate(data);
    return isValid === description.isValid(data) ? isValid : 'isValid and validate differ';
  };
  return {
    Ajv: () => ajvJudge(schema, dialect, resolver),
    validate: () => validating(imported()),
    'export, same draft': () => exported(dialect),
    'export, 2020-12': () => exported('draft-2020-12'),
  };
}

export default async function run(dataFolder) {
  const suite = join(dataFolder, 'json-schema-test-suite');
  const resolver = (uri) => {
    const file = join(suite, 'remotes', uri.slice(REMOTES.length));
    return uri.startsWith(REMOTES) && existsSync(file) ? readJson(file) : undefined;
  };
  const misses = [];
  const table = {};
  for (const [folder, dialect] of Object.entries(DRAFTS)) {
    const row = (table[dialect] = { cases: 0 });
    for (const file of readdirSync(join(suite, 'tests', folder)).filter((name) => name.endsWith('.json'))) {
      for (const { description, schema, tests } of readJson(join(suite, 'tests', folder, file))) {
        row.cases += tests.length;
        let byAjv;
        for (const [name, makeJudge] of Object.entries(judgesOf(schema, dialect, resolver))) {
          const passed = outcomes(makeJudge, tests);
          byAjv ??= passed;
          row[name] = (row[name] ?? 0) + passed.filter(Boolean).length;
          const missed = tests.filter((_, index) => byAjv[index] && !passed[index]);
          for (const test of missed)
            misses.push(`${name}: ${folder}/${file}: ${description}: ${test.description}`);
        }
      }
    }
  }
  console.log('  Cases with the expected verdict. Ajv judges the exported schemas.');
  console.table(table);
  console.log(`  Cases that Ajv passes and an imported schema does not: ${misses.length}`);
  for (const miss of misses) console.log(`    ${miss}`);
  return misses.length === 0;
}
