import {
  annotateEnum,
  Description,
  Enum,
  generic,
  Integer,
  Items,
  Name,
  Nullable,
  Optional,
  SchemaIgnore,
  Subtypes,
  TypeArguments,
  TypeOf,
  TypeParameter,
  Values,
} from 'reflect-schema';
import { defineClass } from '../../support/classes';
import { expectSchema, recordingGenerator, schemaOf, TARGETS } from '../../support/schemas';

describe('recursion', () => {
  class Tree {
    @Integer() value: number;
    @Items(() => Tree) children: Tree[];
    @Optional() @Nullable() @TypeOf(() => Owner) owner: unknown;
  }
  class Owner {
    @Values(() => Tree) trees: Map<string, Tree>;
  }
  const leaf = { value: 1, children: [] };

  it.each(TARGETS.flatMap((target) => ['inline', 'ref'].map((layout) => [target, layout])))(
    'holds in %s, %s',
    (target, layout) => {
      expectSchema(schemaOf(Tree, { target, layout }), {
        target,
        good: [{ value: 1, children: [leaf], owner: { trees: { a: { ...leaf, owner: null } } } }],
        bad: [
          { value: 1, children: [{ value: 1.5, children: [] }] },
          { ...leaf, owner: { trees: { a: 1 } } },
        ],
      });
    },
  );

  it('takes a chain of 2,000 classes, by property and by inheritance', () => {
    let nested = defineClass('Link0', { end: [String, Description('x')] });
    let inherited = nested;
    for (let index = 1; index < 2000; index++) {
      nested = defineClass(`Link${index}`, { next: [nested, Description('x')] });
      inherited = class extends inherited {};
    }
    expect(Object.keys(schemaOf(nested, { target: 'draft-07' }).definitions)).toHaveLength(1999);
    expect(recordingGenerator().generator.generateDescription(nested).name).toBe('Link1999');
    expect(recordingGenerator().generator.explain(nested).classes).toHaveLength(2000);
    expect(schemaOf(inherited).required).toEqual(['end']);
  });
});

describe('definition names', () => {
  it('are distinct, stable and safe in a URI', () => {
    const named = (name, type) => defineClass(name, { value: [type, Description('x')] });
    const classes = [
      named('User', String),
      named('User', Number),
      named('User_2', Boolean),
      named('a/b~ç 名', String),
      named('__proto__', String),
    ];
    const Root = defineClass(
      'Root',
      Object.fromEntries(classes.map((type, index) => [`p${index}`, [type, Optional()]])),
    );
    const schema = schemaOf(Root);
    expect(Object.keys(schema.$defs)).toEqual(['User', 'User_2', 'User_2_2', 'a_b_c_u540d', '__proto__']);
    expect(JSON.stringify(schemaOf(Root))).toBe(JSON.stringify(schema));
    expectSchema(schema, {
      good: [{ p0: { value: 'a' }, p1: { value: 1 }, p3: { value: 'a' } }],
      bad: [{ p1: { value: 'a' } }],
    });
  });

  it('are shared by several roots', () => {
    const Address = defineClass('Address', { city: [String, Description('x')] });
    const roots = ['Shop', 'Home'].map((name) => defineClass(name, { address: [Address, Description('x')] }));
    const { generator } = recordingGenerator();
    const { document, refs } = generator.generateSchemas(roots);
    expect([Object.keys(document.$defs), refs]).toEqual([
      ['Shop', 'Home', 'Address'],
      ['#/$defs/Shop', '#/$defs/Home'],
    ]);
    expectSchema(
      { ...document, $ref: refs[1] },
      { good: [{ address: { city: 'a' } }], bad: [{ address: {} }] },
    );

    const { components } = generator.generateSchemas(roots, { target: 'openapi-3.0' }).document;
    expect(components.schemas.Shop.properties.address.allOf).toEqual([
      { $ref: '#/components/schemas/Address' },
    ]);
  });
});

describe('generics', () => {
  class Page<T> {
    @TypeParameter() items: T[];
    @Optional() @TypeOf(() => Page) @TypeArguments(String) labels: unknown;
  }
  class User {
    @Description('x') name: string;
  }

  it('binds arguments at each use', () => {
    class Result {
      @TypeArguments(User) users: Page<User>;
      @TypeOf(generic(Page, generic(Page, 'integer'))) nested: unknown;
    }
    const schema = schemaOf(Result);
    expect(Object.keys(schema.$defs)).toEqual([
      'Page_User',
      'Page_Page_integer',
      'User',
      'Page_string',
      'Page_integer',
    ]);
    const good = {
      users: { items: [{ name: 'a' }], labels: { items: ['a'] } },
      nested: { items: [{ items: [1] }] },
    };
    expectSchema(schema, {
      good: [good],
      bad: [
        { ...good, users: { items: ['a'] } },
        { ...good, nested: { items: [{ items: [1.5] }] } },
      ],
    });
  });

  it('binds those of a parent class', () => {
    @TypeArguments(User)
    class UserPage extends Page<User> {}
    expectSchema(schemaOf(UserPage), { good: [{ items: [{ name: 'a' }] }], bad: [{ items: [1] }] });
  });

  it('refuses arguments that grow without end', () => {
    class Nest {}
    Reflect.decorate([TypeOf(() => Nest)], Nest.prototype, 'inner', undefined);
    const overrides = [
      [Nest, { properties: { inner: { typeArguments: [{ type: 'array', items: { typeParameter: 0 } }] } } }],
    ];
    expect(() => schemaOf(generic(Nest, String), { overrides })).toThrow(
      /Nest: its type arguments grow without end/,
    );
  });
});

describe('subtypes', () => {
  it("takes the tag from the list, the class's own field, or its name; and flattens and ignores", () => {
    @Subtypes(() => [Card, Transfer, Internal], { tag: 'kind' })
    abstract class Payment {
      @Integer() cents: number;
    }
    class Card extends Payment {
      readonly kind = 'card';
    }
    @Subtypes(() => [Sepa, Wire], { tag: 'kind' })
    abstract class Transfer extends Payment {}
    @Name('sepa')
    class Sepa extends Transfer {}
    class Wire extends Transfer {}
    @SchemaIgnore()
    class Internal extends Payment {}
    class Order {
      @Items(Payment) payments: Payment[];
      @Optional() @Subtypes(() => ({ c: Card }), { tag: 'kind' }) cards: Card[];
    }
    const paid = (kind) => ({ payments: [{ kind, cents: 1 }] });
    expectSchema(schemaOf(Order), {
      good: [...['card', 'sepa', 'Wire'].map(paid), { payments: [], cards: [{ kind: 'c', cents: 1 }] }],
      bad: ['Card', 'Transfer', 'Internal', undefined].map(paid),
    });
    expect(schemaOf(Card).required).toEqual(['kind', 'cents']);
  });

  it('lets a member hold the hierarchy again', () => {
    @Subtypes(() => ({ leaf: Leaf, pair: Pair }))
    abstract class Node {}
    class Leaf extends Node {}
    class Pair extends Node {
      @Items(() => Node) both: Node[];
    }
    for (const target of TARGETS) {
      const pair = (type) => ({ type: 'pair', both: [{ type }] });
      expectSchema(schemaOf(Node, { target }), { target, good: [pair('leaf')], bad: [pair('twig')] });
    }
  });

  it('refuses two members with one tag', () => {
    @Subtypes(() => [defineClass('A', {}), defineClass('A', {})])
    class Base {}
    expect(() => schemaOf(Base)).toThrow(/Base: the subtypes A and A both have the tag "A"/);
  });
});

describe('enums', () => {
  enum Level {
    Low,
    High,
  }
  annotateEnum(Level, { name: 'Level', descriptions: { Low: 'Can wait' } });

  it('has one definition for a named enum, and shows its descriptions by option', () => {
    class Task {
      @Enum(Level) level: Level;
      @Enum(Level) history: Level[];
    }
    expect(schemaOf(Task).$defs).toEqual({ Level: { type: 'integer', enum: [0, 1] } });
    const schema = schemaOf(Task, { enumDescriptions: true });
    expect(schema.$defs.Level.oneOf[0]).toEqual({ type: 'integer', const: 0, description: 'Can wait' });
    expectSchema(schema, {
      good: [{ level: 0, history: [1] }],
      bad: [
        { level: 'Low', history: [] },
        { level: 0, history: 1 },
      ],
    });
  });

  it('takes an unnamed enum, or a list of a class, as the root', () => {
    expectSchema(schemaOf({ A: 'a', B: 2 }), { good: ['a', 2], bad: ['A', '2'] });
    expectSchema(schemaOf([defineClass('Row', { id: [Number, Integer()] })]), {
      good: [[{ id: 1 }]],
      bad: [{ id: 1 }, [{}]],
    });
  });
});
