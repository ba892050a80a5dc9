import { Type } from 'class-transformer';
import {
  IsBoolean,
  IsIn,
  IsInt,
  IsOptional,
  IsString,
  Length,
  Max,
  Min,
  ValidateNested,
} from 'class-validator';
import { deepStrictEqual } from 'node:assert';
import { Tool, ToolRegistry } from 'reflect-schema/llm';
import { z } from 'zod';
import { median, micros, report } from './measure';

// `await call` on a tool that does nothing, from JSON text, against JSON.parse and Zod's parse of the same text.

class Search {
  @IsString() @Length(1, 200) query: string;
  @IsOptional() @IsInt() @Min(1) @Max(100) limit: number = 10;
  @IsOptional() @IsIn(['new', 'top']) order?: string;
  @IsBoolean() exact: boolean;
}

class Line {
  @IsString() @Length(2, 20) sku: string;
  @IsInt() @Min(1) quantity: number;
  @IsOptional() @IsString() note?: string;
}

class Order {
  @IsString() customer: string;
  @ValidateNested({ each: true }) @Type(() => Line) lines: Line[];
}

let kept;

class Tools {
  @Tool() weather(city: string, days: number) {
    kept = days > 0 && city;
  }
  @Tool() search(search: Search) {
    kept = search;
  }
  @Tool() order(order: Order) {
    kept = order;
  }
}

const zodLine = z.strictObject({
  sku: z.string().min(2).max(20),
  quantity: z.int().min(1),
  note: z.string().nullish(),
});
const CASES = {
  weather: [
    z.strictObject({ city: z.string(), days: z.number() }),
    () => ({ city: 'Cambridge, UK', days: 3 }),
  ],
  search: [
    z.strictObject({
      query: z.string().min(1).max(200),
      limit: z.int().min(1).max(100).nullable().default(10),
      order: z.enum(['new', 'top']).nullish(),
      exact: z.boolean(),
    }),
    (absent) => ({ query: 'decorated classes', limit: 20, order: absent, exact: false }),
  ],
  order: [
    z.strictObject({ customer: z.string(), lines: z.array(zodLine) }),
    (absent) => ({
      customer: 'Ann Example',
      lines: Array.from({ length: 5 }, (_, index) => ({
        sku: `SKU-${index}`,
        quantity: 2,
        note: index % 2 ? 'A gift' : absent,
      })),
    }),
  ],
};

const CALLS = 20_000;

/** Each loop has its own code, and they take turns. Gives the median microseconds for a call. */
async function raceLoops(loops) {
  const samples = loops.map(() => []);
  for (let round = -3; round < 15; round++) {
    for (const [index, loop] of loops.entries()) {
      const start = performance.now();
      await loop();
      if (round >= 0) samples[index].push(((performance.now() - start) * 1000) / CALLS);
    }
  }
  return samples.map(median);
}

async function main() {
  const registry = new ToolRegistry().register(new Tools());
  for (const provider of ['openai', 'anthropic']) {
    for (const [name, [schema, argumentsWith]] of Object.entries(CASES)) {
      const text = JSON.stringify(argumentsWith(provider === 'openai' ? null : undefined));
      const options = { provider };
      deepStrictEqual(await registry.call(name, text, options), { ok: true, value: undefined });
      const [ours, bare, awaited] = await raceLoops([
        async () => {
          for (let call = 0; call < CALLS; call++) await registry.call(name, text, options);
        },
        () => {
          for (let call = 0; call < CALLS; call++) kept = schema.parse(JSON.parse(text));
        },
        async () => {
          for (let call = 0; call < CALLS; call++) kept = await schema.parse(JSON.parse(text));
        },
      ]);
      const detail = `${micros(ours)} against ${micros(bare)}; ${(awaited / ours).toFixed(2)} if Zod is awaited too`;
      report(`call of ${name} on ${provider}, speed against JSON.parse and Zod`, bare / ours, {
        atLeast: 1,
        detail,
      });
    }
  }
  if (kept === undefined) throw new Error('No tool ran.');
}

void main();
