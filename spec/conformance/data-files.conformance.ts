import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import zlib from 'node:zlib';
import { fromJsonSchema } from 'reflect-schema';
import { fromAvro } from 'reflect-schema/avro';
import { readRecords } from 'reflect-schema/files';

export const needsData = true;

/** Null stands for a record with a problem, so that it equals nothing expected. */
async function valuesOf(input, description, options = {}) {
  const values = [];
  for await (const { value, problems } of readRecords(input, description, options))
    values.push(problems.length > 0 ? null : value);
  return values;
}

async function* byteByByte(path) {
  for (const byte of readFileSync(path)) yield Uint8Array.of(byte);
}

async function readsAs(expected, path, description) {
  const whole = await valuesOf(path, description);
  const trickled = await valuesOf(byteByByte(path), description, { name: path });
  return isDeepStrictEqual(whole, expected) && isDeepStrictEqual(trickled, expected);
}

async function count(label, names, isRight) {
  const wrong = [];
  for (const name of names) if (!(await isRight(name))) wrong.push(name);
  console.log(
    `  ${label}: ${names.length - wrong.length} of ${names.length}${wrong.length > 0 ? `; wrong: ${wrong.join(', ')}` : ''}`,
  );
  return names.length > 0 && wrong.length === 0;
}

function csvSpectrum(folder) {
  const texts = fromJsonSchema({ type: 'object', additionalProperties: { type: 'string' } });
  return count('csv-spectrum files read right', readdirSync(join(folder, 'csvs')), (name) => {
    const expected = JSON.parse(readFileSync(join(folder, 'json', name.replace(/csv$/, 'json')), 'utf8'));
    return readsAs(expected, join(folder, 'csvs', name), texts);
  });
}

async function weather(folder) {
  const description = fromAvro(JSON.parse(readFileSync(join(folder, 'weather.avsc'), 'utf8')));
  const expected = readFileSync(join(folder, 'weather.json'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const names = readdirSync(folder).filter((name) => /^weather.*\.(avro|json)$/.test(name));
  const isReadable = (name) => !name.includes('zstd') || 'zstdDecompressSync' in zlib;
  const areRight = await count('Avro weather files read right', names.filter(isReadable), (name) =>
    readsAs(expected, join(folder, name), description),
  );
  const unreadable = names.filter((name) => !isReadable(name));
  if (unreadable.length === 0) return areRight;
  const areRefused = await count(
    "refused with the codec's name, since this Node has no Zstandard",
    unreadable,
    (name) =>
      valuesOf(join(folder, name), description).then(
        () => false,
        ({ message }) => message.includes('codec zstandard'),
      ),
  );
  return areRight && areRefused;
}

export default async function run(dataFolder) {
  return [await csvSpectrum(join(dataFolder, 'csv-spectrum')), await weather(join(dataFolder, 'avro'))].every(
    Boolean,
  );
}
