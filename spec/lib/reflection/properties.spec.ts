import { Injectable } from '@nestjs/common';
import { randomUUID } from 'node:crypto';
import {
  Alias,
  annotate,
  Constraints,
  Description,
  Integer,
  Items,
  JsonIgnoreType,
  Name,
  Optional,
  Schema,
  SchemaIgnore,
  TypeOf,
} from 'reflect-schema';
import { compile, expectSchema, recordingGenerator, schemaOf } from '../../support/schemas';

const namesIn = (root, options) => Object.keys(schemaOf(root, options).properties);

describe('which properties count', () => {
  class Account {
    @Description('x') email: string;
    isAdmin = false;
    greet = () => 'hello';
    #secret = 1;
    @Description('x') method() {
      return this.#secret;
    }
  }

  it('takes only the decorated ones of a decorated class', () => {
    expectSchema(schemaOf(Account), { good: [{ email: 'a' }], bad: [{ email: 'a', isAdmin: true }] });
  });

  it('takes all public fields by option, or with @Schema on the class or its parent', () => {
    @Schema()
    class Whole extends Account {}
    class Child extends Whole {}
    expect([namesIn(Account, { allProperties: true }), namesIn(Whole), namesIn(Child)]).toEqual(
      Array(3).fill(['email', 'isAdmin']),
    );
  });

  it('reads a class with no decorators from a default instance', () => {
    class Pool {
      size = 5;
    }
    class Settings {
      host = 'localhost';
      pool = new Pool();
      tags = ['a'];
      since = new Date(0);
      limits = new Map([['a', 1]]);
      retry = { times: 3 };
      big = 5n;
    }
    const schema = schemaOf(Settings);
    expect(schema.properties).toMatchObject({
      host: { type: 'string', default: 'localhost' },
      pool: { $ref: '#/$defs/Pool', default: { size: 5 } },
      tags: { type: 'array', items: { type: 'string' }, default: ['a'] },
      since: { format: 'date-time', default: '1970-01-01T00:00:00.000Z' },
      limits: { additionalProperties: { type: 'number' }, default: { a: 1 } },
      big: { default: '5' },
    });
    expectSchema(schema, {
      good: [{}, { pool: { size: 1.5 }, retry: { times: 1, delay: 2 }, big: '9007199254740993' }],
      bad: [{ host: 1 }, { pool: { size: '1' } }, { retry: { times: 'x' } }, { big: 'x' }],
    });
  });

  it('keeps the order of declaration, parents first', () => {
    class Base {
      @Integer() z: number;
    }
    class Child extends Base {
      @Optional() b: string;
      @Description('x') a: string;
    }
    expect(namesIn(Child)).toEqual(['z', 'b', 'a']);
  });

  it('leaves out ignored properties, and those whose class is ignored', () => {
    @JsonIgnoreType()
    class Secret {}
    class Holder {
      @Description('x') kept: string;
      @SchemaIgnore() hidden: string;
      @Description('x') secret: Secret;
      @Items(Secret) secrets: Secret[];
    }
    expect(namesIn(Holder)).toEqual(['kept']);
    expect(() => schemaOf(Secret)).toThrow(/Secret is marked as ignored/);
  });

  it('has a getter on output only', () => {
    class Box {
      @Integer() side: number;
      @Integer() get volume(): number {
        return this.side ** 3;
      }
    }
    expect(namesIn(Box)).toEqual(['side']);
    expect(schemaOf(Box, { io: 'output' })).toMatchObject({
      properties: { volume: { readOnly: true } },
      required: ['side', 'volume'],
    });
  });

  it('treats __proto__, constructor and $ref as ordinary names', () => {
    class Odd {
      @Name('__proto__') a: string;
      @Name('constructor') b: number;
      @Description('x') $ref: boolean;
    }
    class Fields {}
    for (const name of ['__proto__', 'constructor', 'toString']) TypeOf(String)(Fields.prototype, name);

    expect(namesIn(Fields)).toEqual(['__proto__', 'constructor', 'toString']);
    for (const target of ['draft-2020-12', 'draft-07', 'draft-04', 'openapi-3.0']) {
      const schema = schemaOf(Odd, { target });
      expect(JSON.stringify(schema.properties)).toBe(
        '{"__proto__":{"type":"string"},"constructor":{"type":"number"},"$ref":{"type":"boolean","description":"x"}}',
      );
      expect(schema.required).toEqual(['__proto__', 'constructor', '$ref']);
    }
    expect(compile(schemaOf(Odd))({ constructor: 'x', $ref: true })).toBe(false);
  });
});

describe('names', () => {
  class Model {
    @Name('field_name') @Alias('old', 'older') fieldName: string;
  }

  it('writes the name in the data, and aliases by option', () => {
    expectSchema(schemaOf(Model), { good: [{ field_name: 'a' }], bad: [{ fieldName: 'a' }, { old: 'a' }] });
    expectSchema(schemaOf(Model, { aliases: true }), {
      good: [{ field_name: 'a' }, { older: 'a' }],
      bad: [{}, { old: 1 }],
    });
  });

  it('reports two properties with one name', () => {
    class Twice extends Model {
      @Name('field_name') other: number;
    }
    const { generator, warnings } = recordingGenerator();
    expect(generator.generateSchema(Twice).properties).toEqual({ field_name: { type: 'string' } });
    expect(warnings).toMatchObject([{ code: 'conflict', property: 'other' }]);
  });
});

describe('defaults', () => {
  it('prints none that depends on time or chance', () => {
    let counter = 0;
    const year = () => new Date().getFullYear();
    @Schema()
    class Event {
      at = new Date();
      millis = Date.now();
      year = year();
      day = Date().slice(0, 3);
      id = randomUUID();
      coin = Math.random() < 0.5;
      serial = counter++;
      fixed = new Date('2020-01-01T00:00:00Z');
      computed = ['a', 'b'].join();
    }
    const { Date: before } = globalThis;
    const { properties, required } = schemaOf(Event);
    expect(Object.keys(properties).filter((name) => 'default' in properties[name])).toEqual([
      'fixed',
      'computed',
    ]);
    expect(properties.at).toEqual({ type: 'string', format: 'date-time' });
    expect(required).toBeUndefined();
    expect(schemaOf(Event, { io: 'output' }).required).toEqual(Object.keys(properties));
    expect(Date).toBe(before);
  });

  it('prints a nested default under its wire names, and no secret', () => {
    class Login {
      @Name('user_name') user: string = 'guest';
      @Constraints({ writeOnly: true }) password: string = 'hunter2';
      token = 'abc';
    }
    class Config {
      @Description('x') login: Login = new Login();
    }
    for (const io of ['input', 'output']) {
      const schema = schemaOf(Config, { io });
      expect(schema.properties.login.default).toEqual({ user_name: 'guest' });
      expect(JSON.stringify(schema)).not.toMatch(/hunter2|abc/);
    }
  });

  it('takes nothing that a constructor derives from missing arguments', () => {
    class Greeting {
      @Description('x') text: string;
      @Description('x') twice: number;
      constructor(name, count) {
        this.text = `Hello ${name}`;
        this.twice = count * 2;
      }
    }
    expect(schemaOf(Greeting).required).toEqual(['text', 'twice']);
  });

  it('reports a constructor that throws, and still reads its literal defaults', () => {
    @Schema()
    class Strict {
      constructor(
        readonly name: string,
        readonly size: number = 3,
      ) {
        if (!name) throw new Error('name is missing');
      }
    }
    const { generator, warnings } = recordingGenerator();
    expect(generator.generateSchema(Strict).properties).toEqual({
      name: { type: 'string' },
      size: { type: 'number', default: 3 },
    });
    expect(warnings).toMatchObject([
      {
        code: 'construction-failed',
        message: expect.stringMatching(/^Strict: .*name is missing.*construct: false/),
      },
    ]);
  });

  it('constructs no service, and nothing when told not to', () => {
    const constructed = jest.fn();
    @Injectable()
    class Mailer {
      connection = constructed();
    }
    class Data {
      @Description('x') mailer: Mailer;
    }
    class Counted {
      @Description('x') size: number = constructed();
    }
    const { generator, warnings } = recordingGenerator();
    generator.generateSchema(Data);
    expect(warnings).toMatchObject([{ property: 'mailer', cause: 'Mailer is a service, not data.' }]);
    generator.generateSchema(Mailer);
    generator.generateSchema(Counted, { construct: false });
    expect(constructed).not.toHaveBeenCalled();
  });
});

describe('a class that cannot be edited', () => {
  const foreign = () =>
    class Invoice {
      number;
      total = 0;
      lines;
    };

  it('is described with annotate, and keeps its other fields', () => {
    const Invoice = foreign();
    annotate(Invoice, {
      description: 'A bill',
      properties: { number: { type: String, pattern: /^\d+$/ }, lines: { type: [String], optional: true } },
    });
    const schema = schemaOf(Invoice);
    expect(schema.description).toBe('A bill');
    expectSchema(schema, {
      good: [{ number: '1', total: 2, lines: ['a'] }],
      bad: [{ number: 'x' }, { number: '1', lines: [1] }],
    });
  });

  it('is described for one call with overrides, which win over decorators', () => {
    class Item {
      @Description('old') @Integer() count: number;
    }
    const overrides = [[Item, { properties: { count: { type: String, description: 'new' } } }]];
    const { generator } = recordingGenerator();
    expect(generator.generateSchema(Item, { overrides }).properties.count).toEqual({
      type: 'string',
      description: 'new',
    });
    expect(generator.generateSchema(Item).properties.count).toEqual({ type: 'integer', description: 'old' });
  });

  it('takes descriptions and exclusions by name', () => {
    const schema = schemaOf(foreign(), {
      descriptions: { Invoice: 'A bill', 'Invoice.total': 'With tax' },
      exclude: ['Invoice.number', 'Invoice.lines'],
    });
    expect(schema).toMatchObject({ description: 'A bill' });
    expect(schema.properties).toEqual({ total: { type: 'number', description: 'With tax', default: 0 } });
  });
});
