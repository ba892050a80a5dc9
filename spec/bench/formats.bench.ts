import { Type } from 'avsc';
import { fromJsonSchema, toJsonSchema } from 'reflect-schema';
import { avroCodec, fromAvro, toAvro } from 'reflect-schema/avro';
import { toTypeScript } from 'reflect-schema/codegen';
import { toXsd } from 'reflect-schema/xsd';
import { median, micros, race, report, time } from './measure';

// Time for each definition at 5,000 of them, against that at 500: 1 is linear.

const SIZES = [500, 5000];
const ROUNDS = 3;
const quiet = { onDiagnostic: () => undefined };

/** Records of five fields. Each refers to the next one in a chain, and to two in a tree. */
function descriptionOf(size, shape) {
  const definition = (index) => {
    const children = (shape === 'chain' ? [index + 1] : [2 * index + 1, 2 * index + 2]).filter(
      (child) => child < size,
    );
    const properties = {
      id: { type: 'integer', minimum: 1 },
      name: { type: 'string', pattern: '^[a-z]+$', description: 'A name' },
      at: { type: 'string', format: 'date-time' },
      tags: { type: 'array', items: { type: 'string' } },
      active: { type: 'boolean', default: true },
      ...Object.fromEntries(children.map((child, side) => [`next${side}`, { $ref: `#/$defs/R${child}` }])),
    };
    return [
      `R${index}`,
      { type: 'object', properties, required: ['id', 'name'], additionalProperties: false },
    ];
  };
  return fromJsonSchema({
    $ref: '#/$defs/R0',
    $defs: Object.fromEntries(Array.from({ length: size }, (_, index) => definition(index))),
  });
}

for (const shape of ['tree', 'chain']) {
  const inputs = SIZES.map((size) => {
    const description = descriptionOf(size, shape);
    return { size, description, avro: toAvro(description, quiet) };
  });
  const jobs = {
    toJsonSchema: ({ description }) => toJsonSchema(description, quiet),
    toAvro: ({ description }) => toAvro(description, quiet),
    toXsd: ({ description }) => toXsd(description, quiet),
    toTypeScript: ({ description }) => toTypeScript(description, quiet),
    fromAvro: ({ avro }) => fromAvro(avro).type,
  };
  for (const [name, job] of Object.entries(jobs)) {
    job(inputs[0]);
    // Both sizes write 5,000 definitions in a round, so that they meet the collector alike.
    const rounds = Array.from({ length: ROUNDS }, () =>
      inputs.map((input) => {
        const calls = SIZES.at(-1) / input.size;
        return time(() => Array.from({ length: calls }, () => void job(input))) / calls;
      }),
    );
    const [small, large] = SIZES.map((_, index) => median(rounds.map((round) => round[index])));
    report(
      `${name}, a ${shape}: time per definition, 5,000 against 500`,
      large / SIZES[1] / (small / SIZES[0]),
      {
        atMost: 2,
        detail: `${Math.round(small / 1000)} ms, ${Math.round(large / 1000)} ms`,
      },
    );
  }
}

const fields = Object.entries({
  id: 'long',
  name: 'string',
  score: 'double',
  note: ['null', 'string'],
  tags: { type: 'array', items: 'string' },
});
const schema = { type: 'record', name: 'Row', fields: fields.map(([name, type]) => ({ name, type })) };
const row = { id: 123_456, name: 'Ada', score: 0.5, note: 'A note', tags: ['a', 'b'] };
const [codec, bare] = [avroCodec(fromAvro(schema)), Type.forSchema(schema as never)];
const { ours, peer } = race({
  ours: () => codec.decode(codec.encode(row)),
  peer: () => bare.fromBuffer(bare.toBuffer(row)),
});
report('the codec, there and back, against bare avsc', peer / ours, {
  detail: `${micros(ours)}, ${micros(peer)}`,
});
