import {
  annotateEnum,
  DataDescription,
  Description,
  Enum,
  generic,
  Integer,
  Items,
  JsonClassDescription,
  JsonPropertyDescription,
  LLMDescription,
  Nullable,
  ReflectionSchemaGenerator,
  Schema,
  Subtypes,
  toJsonSchema,
  TypeOf,
  TypeParameter,
  Values,
} from 'reflect-schema';
import { DRAFT_2020, expectSchema, recordingGenerator, schemaOf } from '../../support/schemas';

const namespace = 'com.example';
const text = (description) => ({ type: 'string', description });

@Schema({ namespace })
@Description('Where parcels go')
class Address {
  constructor(
    @Description('With the house number') readonly street: string,
    @Description('The town') readonly city: string,
    @Description('The postal code') readonly zipCode: string,
    @Description('Two letters') readonly country: string = 'US',
  ) {}
}

@Schema({ namespace })
@Description('Something to buy')
class Product {
  @Description('Its id') @Integer({ bits: 64 }) id: number;
  @Description('Its name') name: string;
  @Description('More words') @TypeOf(String) @Nullable() description: string | null;
  @Description('For one') price: number;
  @Description('Can ship') inStock: boolean = true;
  @Description('For search') @Items(String) tags: string[] = [];
}

enum Status {
  ACTIVE = 'ACTIVE',
  INACTIVE = 'INACTIVE',
  PENDING = 'PENDING',
}
annotateEnum(Status, {
  name: 'Status',
  namespace,
  description: 'Where it stands',
  descriptions: { ACTIVE: 'In use' },
});

const address = { street: '1 Main St', city: 'Ely', zipCode: '1' };
const product = { id: 1, name: 'Pen', description: null, price: 1.5 };

describe('the ref layout', () => {
  it('writes a class of constructor parameters, with its default', () => {
    expectSchema(schemaOf(Address, { layout: 'ref' }), {
      equals: {
        $id: 'com.example.Address',
        $defs: {
          'com.example.Address': {
            type: 'object',
            properties: {
              street: text('With the house number'),
              city: text('The town'),
              zipCode: text('The postal code'),
              country: { ...text('Two letters'), default: 'US' },
            },
            required: ['street', 'city', 'zipCode'],
            additionalProperties: false,
            description: 'Where parcels go',
          },
        },
        $ref: '#/$defs/com.example.Address',
      },
      good: [address, { ...address, country: 'NL' }],
      bad: [{}, { ...address, floor: 1 }, { ...address, country: null }],
    });
  });

  it('writes integers, nullable values, lists and defaults', () => {
    expectSchema(schemaOf(Product, { layout: 'ref' }), {
      equals: {
        $id: 'com.example.Product',
        $defs: {
          'com.example.Product': {
            type: 'object',
            properties: {
              id: { type: 'integer', description: 'Its id' },
              name: text('Its name'),
              description: { type: ['string', 'null'], description: 'More words' },
              price: { type: 'number', description: 'For one' },
              inStock: { type: 'boolean', description: 'Can ship', default: true },
              tags: { type: 'array', items: { type: 'string' }, description: 'For search', default: [] },
            },
            required: ['id', 'name', 'description', 'price'],
            additionalProperties: false,
            description: 'Something to buy',
          },
        },
        $ref: '#/$defs/com.example.Product',
      },
      good: [product],
      bad: [
        { ...product, id: 1.5 },
        { ...product, description: undefined },
        { ...product, tags: [1] },
      ],
    });
  });

  it('writes an enum as the root', () => {
    expectSchema(schemaOf(Status, { layout: 'ref' }), {
      equals: {
        $id: 'com.example.Status',
        $defs: {
          'com.example.Status': {
            type: 'string',
            enum: ['ACTIVE', 'INACTIVE', 'PENDING'],
            description: 'Where it stands',
          },
        },
        $ref: '#/$defs/com.example.Status',
      },
      good: ['ACTIVE'],
      bad: ['active', null],
    });
  });

  it('gives each nested class and named enum a definition', () => {
    @Schema({ namespace })
    class Person {
      constructor(
        readonly firstName: string,
        readonly lastName: string,
        @Integer() readonly age: number,
      ) {}
    }
    @Schema({ namespace })
    class Order {
      constructor(
        readonly id: string,
        @Description('Who ordered') readonly customer: Person,
        readonly shippingAddress: Address,
        @Items(() => Product) readonly items: Product[],
        @Enum(Status) readonly status: Status,
      ) {}
    }
    const schema = schemaOf(Order, { layout: 'ref' });
    expect(Object.keys(schema.$defs)).toEqual(
      ['Order', 'Person', 'Address', 'Product', 'Status'].map((name) => `${namespace}.${name}`),
    );
    expect(schema.$defs['com.example.Order'].properties).toEqual({
      id: { type: 'string' },
      customer: { $ref: '#/$defs/com.example.Person', description: 'Who ordered' },
      shippingAddress: { $ref: '#/$defs/com.example.Address' },
      items: { type: 'array', items: { $ref: '#/$defs/com.example.Product' } },
      status: { $ref: '#/$defs/com.example.Status' },
    });
    const customer = { firstName: 'A', lastName: 'B', age: 30 };
    const order = { id: '1', customer, shippingAddress: address, items: [product], status: 'ACTIVE' };
    expectSchema(schema, {
      good: [order],
      bad: [
        { ...order, status: 'GONE' },
        { ...order, items: [{}] },
      ],
    });
  });
});

describe('a generic class', () => {
  @Schema
  class Container<T> {
    @TypeParameter() content: T;
    @Values('any') metadata: Map<string, unknown> = new Map();
  }

  it('allows any value while it is unbound, and says how to bind it', () => {
    const { generator, warnings } = recordingGenerator();
    const schema = generator.generateSchema(Container);
    expect(schema.properties).toEqual({
      content: {},
      metadata: { type: 'object', additionalProperties: true, default: {} },
    });
    expectSchema(schema, { good: [{ content: 1 }, { content: [], metadata: { a: 1 } }], bad: [{}] });
    expect(warnings).toMatchObject([
      { code: 'unresolved-type', property: 'content', fix: expect.stringContaining('generic(Container') },
    ]);
  });

  it('takes its argument where it is used', () => {
    expectSchema(schemaOf(generic(Container, Address)), {
      good: [{ content: address }],
      bad: [{ content: 1 }],
    });
  });
});

describe('a class hierarchy', () => {
  @Description('Any animal')
  @Subtypes(() => [Cat, Dog])
  abstract class Animal {
    @Description('What it answers to') name: string;
  }
  @Description('A dog')
  class Dog extends Animal {
    @Description('Its breed') breed: string;
    @Description('Obeys') isTrained: boolean = false;
  }
  @Description('A cat')
  class Cat extends Animal {
    @Description('Its colour') color: string;
    @Description('Lives left') @Integer() lives: number = 9;
  }
  const cat = { type: 'Cat', name: 'Tom', color: 'grey' };

  it('is a oneOf whose members carry a constant tag', () => {
    expectSchema(schemaOf(Animal, { discriminator: true }), {
      equals: {
        $schema: DRAFT_2020,
        type: 'object',
        description: 'Any animal',
        oneOf: [{ $ref: '#/$defs/Cat' }, { $ref: '#/$defs/Dog' }],
        discriminator: { propertyName: 'type', mapping: { Cat: '#/$defs/Cat', Dog: '#/$defs/Dog' } },
        $defs: {
          Cat: {
            type: 'object',
            description: 'A cat',
            properties: {
              type: { type: 'string', const: 'Cat' },
              name: text('What it answers to'),
              color: text('Its colour'),
              lives: { type: 'integer', description: 'Lives left', default: 9 },
            },
            required: ['type', 'name', 'color'],
            additionalProperties: false,
          },
          Dog: {
            type: 'object',
            description: 'A dog',
            properties: {
              type: { type: 'string', const: 'Dog' },
              name: text('What it answers to'),
              breed: text('Its breed'),
              isTrained: { type: 'boolean', description: 'Obeys', default: false },
            },
            required: ['type', 'name', 'breed'],
            additionalProperties: false,
          },
        },
      },
      good: [cat, { type: 'Dog', name: 'Rex', breed: 'pug' }],
      bad: [{ ...cat, type: 'Dog' }, { ...cat, type: undefined }, { name: 'Tom' }],
    });
  });

  it('inlines a root with a namespace under its $id', () => {
    @Schema({ namespace: 'com.example.shapes', description: 'A figure' })
    @Subtypes(() => [Circle, Rectangle])
    abstract class Shape {
      constructor(readonly name: string) {}
    }
    @Schema({ namespace: 'com.example.shapes.Shape', description: 'Round' })
    class Circle extends Shape {
      @Description('In units') radius: number;
    }
    @Schema({ namespace: 'com.example.shapes.Shape', description: 'Square-cornered' })
    class Rectangle extends Shape {
      @Description('In units') width: number;
      @Description('In units') height: number;
    }
    const length = { type: 'number', description: 'In units' };
    const member = (description, name, properties) => ({
      type: 'object',
      description,
      properties: { type: { type: 'string', const: name }, name: { type: 'string' }, ...properties },
      required: ['type', 'name', ...Object.keys(properties)],
      additionalProperties: false,
    });
    expectSchema(schemaOf(Shape), {
      equals: {
        $schema: DRAFT_2020,
        $id: 'com.example.shapes.Shape',
        description: 'A figure',
        type: 'object',
        oneOf: [
          { $ref: '#/$defs/com.example.shapes.Shape.Circle' },
          { $ref: '#/$defs/com.example.shapes.Shape.Rectangle' },
        ],
        $defs: {
          'com.example.shapes.Shape.Circle': member('Round', 'Circle', { radius: length }),
          'com.example.shapes.Shape.Rectangle': member('Square-cornered', 'Rectangle', {
            width: length,
            height: length,
          }),
        },
      },
      good: [{ type: 'Circle', name: 'c', radius: 1 }],
      bad: [{ type: 'Circle', name: 'c', width: 1, height: 1 }],
    });
  });
});

describe('annotations of other frameworks', () => {
  it("reads Jackson's", () => {
    @JsonClassDescription('A buyer')
    class Customer {
      @JsonPropertyDescription('Its id') @Integer() id: number;
      @JsonPropertyDescription('In full') name: string;
    }
    const schema = schemaOf(Customer);
    expect(schema).toMatchObject({
      description: 'A buyer',
      properties: { id: { description: 'Its id' }, name: text('In full') },
    });
    expectSchema(schema, { good: [{ id: 1, name: 'A' }], bad: [{ id: 1 }] });
  });

  it("reads both forms of Koog's", () => {
    @LLMDescription({ description: 'Priced goods' })
    @Schema('json')
    class Goods {
      @LLMDescription({ description: 'Its id' }) id: number;
      @LLMDescription('Its name') name: string;
    }
    const schema = schemaOf(Goods);
    expect(schema).toMatchObject({
      description: 'Priced goods',
      properties: { id: { description: 'Its id' }, name: text('Its name') },
    });
    expectSchema(schema, { good: [{ id: 1, name: 'A' }], bad: [{ id: '1', name: 'A' }] });
  });
});

describe('the three forms', () => {
  const generator = ReflectionSchemaGenerator.Default;

  it('gives the same schema as an object, as a string and from the description', () => {
    const schema = generator.generateSchema(Product);
    expect(JSON.parse(generator.generateSchemaString(Product))).toEqual(schema);
    expect(toJsonSchema(generator.generateDescription(Product))).toEqual(schema);
    expect(toJsonSchema(generator.generateDescription(Product), { io: 'output' })).toEqual(
      generator.generateSchema(Product, { io: 'output' }),
    );
  });

  it('gives a Baleen description that cannot be changed', () => {
    @DataDescription({ namespace, description: 'A pet' })
    class Dog {
      @Description('Its name') name: string;
      @Integer({ bits: 32 }) @Nullable() numLegs: number | null;
    }
    const description = generator.generateDescription(Dog);
    expect([description.name, description.namespace, description.description]).toEqual([
      'Dog',
      namespace,
      'A pet',
    ]);
    expect(description.attributes).toEqual([
      { name: 'name', type: { kind: 'string' }, required: true, description: 'Its name' },
      { name: 'numLegs', type: { kind: 'nullable', type: { kind: 'integer', bits: 32 } }, required: true },
    ]);
    expect(() => (description.attributes[1].type.type.bits = 8)).toThrow(/read only/);
  });
});
