import { Type } from 'avsc';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { libxml2Objections } from '../../support/libxml2';
import { scratchFolder } from '../../support/scratch';

const { command, folder } = scratchFolder({
  'model.js': `
    const { Integer, TypeOf } = require('reflect-schema');
    class Line {}
    Integer({ minimum: 1 })(Line.prototype, 'count');
    class Order {}
    TypeOf([Line])(Order.prototype, 'line');
    module.exports = Object.assign({}, { Line, Order });`,
  'dog.avsc': JSON.stringify({
    type: 'record',
    name: 'com.acme.Dog',
    fields: [{ name: 'size', type: { type: 'enum', name: 'Size', symbols: ['S'] } }],
  }),
});

describe('the formats of the command line', () => {
  it('prints several classes as an Avro union, and the losses on standard error', () => {
    const { status, stdout, stderr } = command(['generate', 'model#Line', 'model#Order', '--format', 'avro']);
    expect(Type.forSchema(JSON.parse(stdout)).isValid({ Order: { line: [{ count: 1 }] } })).toBe(true);
    expect({ status, stderr }).toEqual({
      status: 0,
      stderr: expect.stringContaining('Line.count: Avro cannot express minimum'),
    });
  });

  it('prints an XSD with a namespace and attributes', () => {
    const flags = ['--format', 'xsd', '--target-namespace', 'urn:shop', '--xml-attributes'];
    const schema = command(['generate', 'model#Order', ...flags]).stdout;
    const order = (count) => `<Order xmlns="urn:shop"><line count="${count}"/></Order>`;
    expect(libxml2Objections([{ schema, good: [order(1)], bad: [order(0)] }])).toEqual([]);
  });

  it('prints TypeScript as one module, or writes a file for each type', () => {
    expect(command(['convert', 'dog.avsc', '--to', 'typescript']).stdout).toMatch(
      /export enum Size[^]*export class Dog/,
    );
    command(['convert', 'dog.avsc', '--to', 'typescript', '--out', 'src', '--import-extension', 'none']);
    expect(readFileSync(join(folder, 'src/com/acme/Dog.ts'), 'utf8')).toContain(
      "import { Size } from './Size';",
    );
  });

  it.each([
    [['convert', 'dog.avsc', '--to', 'typescript'], 'converted', 'converted/com/acme/Dog.ts'],
    [['convert', 'dog.avsc', '--to', 'typescript'], 'dog.ts', 'dog.ts'],
    [['generate', 'model#Order', '--format', 'typescript'], 'order.ts', 'order.ts'],
  ])('replaces classes that it wrote, and no others: %j --out %s', (given, out, file) => {
    const run = () => command([...given, '--out', out]);
    expect([run().status, run().status]).toEqual([0, 0]);
    writeFileSync(join(folder, file), 'export class Mine {}');
    expect(run()).toMatchObject({ status: 2, stderr: expect.stringContaining(`${file} was not written by`) });
    expect(readFileSync(join(folder, file), 'utf8')).toBe('export class Mine {}');
  });
});
