// After a change to invoice.ts:
//   reflect-schema hints samples/own-annotation/invoice.ts --out samples/own-annotation/schema-hints.ts
import { join } from 'node:path';
import { ReflectionSchemaGenerator, type Adapter } from 'reflect-schema';
import { Invoice } from './invoice';
import './schema-hints';

/** Gives @Money a meaning. The properties file does so for @ApiDoc. */
const money: Adapter = {
  name: 'money',
  ofAnnotation: ({ simpleName, arguments: { currency } }) =>
    simpleName === 'Money'
      ? { type: 'integer', minimum: 0, description: `In cents of ${String(currency)}` }
      : undefined,
};

const generator = new ReflectionSchemaGenerator({
  adapters: [money],
  propertiesFile: join(__dirname, 'reflect-schema.properties'),
});
console.log(generator.generateSchemaString(Invoice));
