import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { defineClass } from '../support/classes';
import { compile, recordingGenerator } from '../support/schemas';
import { COLUMNS } from './database-columns';
import { missingPrograms, withDatabase } from './database-servers';

// JSON goes through `parse` into a real database. What comes back must pass the output schema, as Ajv judges.

function casesOf(database) {
  let count = 0;
  return COLUMNS[database].flatMap(([types, declared, values, options]) =>
    types.map((type) => {
      const Row = defineClass('Row', {
        id: [Number, PrimaryGeneratedColumn()],
        value: [declared, Column({ type, ...options })],
      });
      Entity(`row_${count++}`)(Row);
      const label = `${type ?? 'no type'} as ${declared.name} ${JSON.stringify(options ?? {})}`;
      return { Row, label, values, isBytes: declared === Buffer };
    }),
  );
}

async function faultsOf({ Row, values, isBytes }, source, database) {
  const { generator } = recordingGenerator({ typeorm: { database } });
  const [input, output] = (['input', 'output'] as const).map((io) => ({
    description: generator.generateDescription(Row, { io }),
    passes: compile(generator.generateSchema(Row, { io })),
  }));
  const repository = source.getRepository(Row);
  const faults = [];
  for (const value of values) {
    const expectThat = (holds, fault) => holds || faults.push(`${JSON.stringify(value)}: ${fault}`);
    try {
      expectThat(input.passes({ value }), 'the input schema refuses it');
      const { id } = await repository.save(input.description.parse({ value }));
      const row = await repository.findOneByOrFail({ id });
      const sent = JSON.stringify(row);
      expectThat(isBytes || output.passes(JSON.parse(sent)), `the output schema refuses ${sent}`);
      expectThat(output.description.isValid(row), `validation refuses the instance ${sent}`);
      expectThat(output.passes(output.description.serialize(row)), `serialize fails the schema for ${sent}`);
    } catch (error) {
      expectThat(false, error.message);
    }
  }
  return faults;
}

async function check(database) {
  const cases = casesOf(database);
  const entities = cases.map(({ Row }) => Row);
  return withDatabase(database, entities, async (source) => {
    let right = 0;
    for (const one of cases) {
      const faults = await faultsOf(one, source, database);
      for (const fault of faults) console.log(`    ${one.label}, ${fault}`);
      if (faults.length === 0) right++;
    }
    const [{ version }] = await source.query('SELECT version() AS version');
    console.log(`  ${version.split(' (')[0]}: ${right} of ${cases.length} columns go in and come out right`);
    return right === cases.length;
  });
}

const DATABASES = Object.keys(COLUMNS);

export const lacks = () => DATABASES.flatMap(missingPrograms).join(', ');

export default async function run() {
  const verdicts = [];
  for (const database of DATABASES) verdicts.push(await check(database));
  return verdicts.every(Boolean);
}
