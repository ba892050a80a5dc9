import { Type } from 'avsc';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { avroCodec, fromAvro, toAvro } from 'reflect-schema/avro';

// Each .avsc of Apache Avro's test data goes in and out. avsc judges the result.

export const needsData = true;

const VALUES = 200;

const typeOf = (schema) => Type.forSchema(schema, { wrapUnions: true });

/** avsc's own `random` does not end on a recursive schema. */
function randomValue(type, turn, depth = 0) {
  const inner = (child) => randomValue(child, turn, depth + 1);
  const indexes = [...Array(depth > 6 ? 0 : (turn + depth) % 3).keys()];
  if (type.fields) return Object.fromEntries(type.fields.map((field) => [field.name, inner(field.type)]));
  if (type.itemsType) return indexes.map(() => inner(type.itemsType));
  if (type.valuesType)
    return Object.fromEntries(indexes.map((index) => [`key${index}`, inner(type.valuesType)]));
  if (!type.types) return type.random();
  const branch = type.types[turn % type.types.length];
  return branch.typeName === 'null' ? null : { [branch.branchName]: inner(branch) };
}

function faultsOf(schema) {
  const faults = [];
  const onDiagnostic = ({ message }) => faults.push(message);
  const description = fromAvro(schema, { onDiagnostic });
  const [before, after] = [typeOf(schema), typeOf(toAvro(description, { onDiagnostic }))];
  if (!before.fingerprint().equals(after.fingerprint())) faults.push('The fingerprint changed.');
  if (!isDeepStrictEqual(before.schema({ exportAttrs: true }), after.schema({ exportAttrs: true })))
    faults.push('A doc, an alias, a default or an order changed.');

  const codec = avroCodec(description, { onDiagnostic });
  for (let count = 0; count < VALUES && faults.length === 0; count++) {
    const value = randomValue(before, count);
    const bytes = before.toBuffer(value);
    if (!bytes.equals(codec.encode(codec.decode(bytes)))) faults.push(`${before.toString(value)} changed.`);
  }
  return faults;
}

export default async function (dataFolder) {
  const folder = join(dataFolder, 'avro');
  const files = readdirSync(folder).filter((file) => file.endsWith('.avsc'));
  const failed = files.filter((file) => {
    const faults = faultsOf(JSON.parse(readFileSync(join(folder, file), 'utf8')));
    for (const fault of faults) console.log(`  ${file}: ${fault}`);
    return faults.length > 0;
  });
  console.log(
    `  ${files.length - failed.length} of ${files.length} schemas keep their fingerprint and attributes, and ${VALUES} values of each survive the codec`,
  );
  return files.length > 0 && failed.length === 0;
}
