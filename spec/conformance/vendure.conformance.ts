import addFormats from 'ajv-formats';
import Ajv2020 from 'ajv/dist/2020';
import { ReflectionSchemaGenerator } from 'reflect-schema';
import { installVendure } from './vendure-install';

// The entities of a real application that was never written for us. Ajv must compile each one's schema.

const ENTITY_COUNT = 75;

function countUnknowns(entities) {
  const byCause = new Map();
  const unknown = new Set();
  const conflicts = new Set();
  const onDiagnostic = ({ code, class: type, owner, property, cause }) => {
    if (code === 'conflict') conflicts.add(`${owner}.${property}: ${cause}`);
    if (code !== 'unresolved-type' || !entities.includes(type) || unknown.has(`${owner}.${property}`)) return;
    unknown.add(`${owner}.${property}`);
    byCause.set(cause, (byCause.get(cause) ?? 0) + 1);
  };
  const generator = new ReflectionSchemaGenerator({ propertiesFile: false, io: 'output', onDiagnostic });
  const { $defs } = generator.generateSchemas(entities).document;
  // The parent of a hierarchy is a union, whose first member is its own record.
  const recordOf = (schema) => (schema.anyOf ? $defs[schema.anyOf[0].$ref.split('/').at(-1)] : schema);
  const properties = entities.flatMap(({ name }) => Object.keys(recordOf($defs[name]).properties)).length;

  console.log(`  ${unknown.size} of ${properties} properties stay unknown, ${conflicts.size} conflicts`);
  for (const [cause, count] of byCause) console.log(`    ${count}: ${cause}`);
  for (const conflict of conflicts) console.log(`    ${conflict}`);
}

function countCompiled(entities, io) {
  const generator = new ReflectionSchemaGenerator({ propertiesFile: false, io, onDiagnostic: () => {} });
  const ajv = addFormats(new Ajv2020({ allowUnionTypes: true, code: { optimize: false } }));
  const compiled = entities.filter((entity) => {
    try {
      // A schema that allows anything would compile too.
      return !ajv.compile(generator.generateSchema(entity))({ noSuchProperty: true });
    } catch (error) {
      console.log(`  ${entity.name}: ${error.message}`);
      return false;
    }
  });
  console.log(`  ${io}: Ajv compiles ${compiled.length} of ${entities.length} schemas in strict mode`);
  return compiled.length;
}

export default async function run() {
  const vendure = installVendure();
  const entities = Object.values(vendure.entities());
  const counts = [];
  const check = (heading) => {
    console.log(`@vendure/core ${vendure.version}, ${heading}`);
    countUnknowns(entities);
    counts.push(countCompiled(entities, 'input'), countCompiled(entities, 'output'));
  };
  check('as imported');

  // Vendure declares its id and money columns only as it starts.
  const { entityOptions, entityIdStrategy } = vendure.load('./dist/config/default-config').defaultConfig;
  const { setEntityIdStrategy } = vendure.load('./dist/entity/set-entity-id-strategy');
  const { setMoneyStrategy } = vendure.load('./dist/entity/set-money-strategy');
  setEntityIdStrategy(entityOptions.entityIdStrategy ?? entityIdStrategy, entities);
  setMoneyStrategy(entityOptions.moneyStrategy, entities);
  check('with the columns that it adds at start-up');
  return counts.every((count) => count === ENTITY_COUNT);
}
