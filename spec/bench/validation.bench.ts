import 'reflect-metadata';
import addFormats from 'ajv-formats';
import Ajv from 'ajv/dist/2020';
import { plainToInstance, Type } from 'class-transformer';
import * as v from 'class-validator';
import { ReflectionSchemaGenerator } from 'reflect-schema';
import { z } from 'zod';
import { micros, race, report } from './measure';

// A nested order with an address and three items: once with bounds and patterns alone, once with formats too.

class Address {
  @v.IsString() @v.Length(1, 100) street: string;
  @v.IsString() @v.IsNotEmpty() city: string;
  @v.Matches(/^\d{5}$/) zip: string;
}

class Item {
  @v.IsString() @v.MinLength(3) @v.MaxLength(20) sku: string;
  @v.IsInt() @v.Min(1) @v.Max(999) quantity: number;
  @v.IsNumber() @v.Min(0) price: number;
}

class Order {
  @v.IsInt() @v.Min(1) number: number;
  @v.IsIn(['new', 'paid', 'sent']) status: string;
  @v.IsOptional() @v.IsString() @v.MaxLength(200) note?: string;
  @v.IsBoolean() gift: boolean;
  @v.ValidateNested() @Type(() => Address) address: Address;
  @v.ArrayMinSize(1) @v.ValidateNested({ each: true }) @Type(() => Item) items: Item[];
}

class FormattedOrder extends Order {
  @v.IsUUID() id: string;
  @v.IsEmail() email: string;
  @v.IsDate() @Type(() => Date) placed: Date;
}

const zodOrder = z.strictObject({
  number: z.int().min(1),
  status: z.enum(['new', 'paid', 'sent']),
  note: z.string().max(200).nullish(),
  gift: z.boolean(),
  address: z.strictObject({
    street: z.string().min(1).max(100),
    city: z.string().min(1),
    zip: z.string().regex(/^\d{5}$/),
  }),
  items: z
    .array(
      z.strictObject({
        sku: z.string().min(3).max(20),
        quantity: z.int().min(1).max(999),
        price: z.number().min(0),
      }),
    )
    .min(1),
});
const zodFormattedOrder = zodOrder.extend({
  id: z.uuid(),
  email: z.email(),
  placed: z.iso.datetime({ offset: true }).transform((text) => new Date(text)),
});

const order = (index) => ({
  number: 1000 + index,
  status: ['new', 'paid', 'sent'][index % 3],
  note: `Leave it at door ${index}`,
  gift: index % 2 === 0,
  address: { street: `${index} Harbour Street`, city: 'Springfield', zip: String(10000 + index) },
  items: [1, 2, 3].map((line) => ({ sku: `SKU-${index}-${line}`, quantity: line, price: line * 9.5 + 0.25 })),
});
const formats = (index) => ({
  id: `3f2b8c1e-9d4a-4c6b-8e2f-${String(index).padStart(12, '0')}`,
  email: `customer${index}@example.com`,
  placed: new Date(1.7e12 + index * 1e7).toISOString(),
});

function run(title, type, zod, make) {
  const orders = JSON.parse(JSON.stringify(Array.from({ length: 64 }, (_, index) => make(index))));
  const generator = new ReflectionSchemaGenerator({ propertiesFile: false });
  const description = generator.generateDescription(type);
  const ajv = addFormats(new Ajv({ allowUnionTypes: true })).compile(generator.generateSchema(type));
  const compiledZod = z.compile(zod);
  const contenders = {
    ajv,
    isValid: (data) => description.isValid(data),
    validate: (data) => description.validate(data).isValid,
    parse: (data) => description.parse(data),
    zod: (data) => zod.parse(data),
    compiledZod: (data) => compiledZod.parse(data),
    classValidator(data) {
      const instance = plainToInstance(type, data) as object;
      return (
        v.validateSync(instance, { whitelist: true, forbidNonWhitelisted: true }).length === 0 && instance
      );
    },
  };
  // Each call checks all orders, which keeps the harness's own cost out of the figures.
  const all = (check) => () => {
    let last;
    for (const data of orders)
      if (!(last = check(data))) throw new Error('A contender refused a valid order.');
    return last;
  };
  const times = race(
    Object.fromEntries(Object.entries(contenders).map(([name, check]) => [name, all(check)])),
  );
  const line = (label, ours, peer, atLeast = undefined) =>
    report(label, times[peer] / times[ours], {
      atLeast,
      detail: `${micros(times[ours] / 64)} against ${micros(times[peer] / 64)}`,
    });

  console.log(`  ${title}`);
  line('isValid against Ajv', 'isValid', 'ajv', 0.8);
  line('validate against Ajv', 'validate', 'ajv');
  line('parse against plainToInstance with validateSync', 'parse', 'classValidator', 50);
  line("parse against Zod's parse", 'parse', 'zod', 1);
  line('parse against compiled Zod', 'parse', 'compiledZod');
}

run('An order with bounds and patterns', Order, zodOrder, order);
run('The same with a UUID, an email address and a date', FormattedOrder, zodFormattedOrder, (index) => ({
  ...order(index),
  ...formats(index),
}));
