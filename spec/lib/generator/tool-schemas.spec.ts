import { transformSync } from 'esbuild';
import { toStrictJsonSchema } from 'openai/lib/transform';
import {
  annotate,
  Constraints,
  Description,
  Integer,
  Items,
  Name,
  Nullable,
  Optional,
  P,
  SchemaIgnore,
  TypeOf,
} from 'reflect-schema';
import ts from 'typescript';
import { expectSchema, recordingGenerator } from '../../support/schemas';

const openai = { provider: 'openai' };

/** A strict tool that gives no warning, and that OpenAI's own SDK would leave as it is. */
function toolOf(...given) {
  const { generator, warnings } = recordingGenerator();
  const tool = generator.generateToolSchema(...given);
  expect(warnings).toEqual([]);
  expect(tool.strict).toBe(true);
  expect(toStrictJsonSchema(JSON.parse(JSON.stringify(tool.parameters)))).toEqual(tool.parameters);
  return tool;
}

const logged = (target, key, descriptor) => {
  const original = descriptor.value;
  descriptor.value = function (...given) {
    return original.apply(this, given);
  };
};

class SearchQuery {
  constructor(
    @P('What to look for') readonly query: string,
    @P('How many') @Integer() readonly limit: number = 10,
  ) {}
}

class Service {
  constructor() {
    throw new Error('A service is never constructed');
  }

  @Description('The weather now')
  getWeather(@Description('A town') location: string, @Description('The scale') unit: string = 'celsius') {
    return [location, unit];
  }

  @Description('A sum with tax')
  calculateTotal(
    @Description('Each price') @Items(Number) prices: number[],
    @Description('A fraction') taxRate: number = 0,
  ) {
    return [prices, taxRate];
  }

  @Description('Changes a profile')
  updateProfile(
    @Description('Whose') userId: string,
    @Description('A new name') @TypeOf(String) name: string | null = null,
    @Description('A new address') @TypeOf(String) email: string | null = null,
  ) {
    return [userId, name, email];
  }

  @Description('Searches')
  search(query: SearchQuery, @SchemaIgnore() context: object) {
    return [query, context];
  }

  @logged
  wrapped(city: string, days: number = -1) {
    return [city, days];
  }

  @logged
  destructured({ length }: string, other: number) {
    return [length, other];
  }

  @Name('find_place')
  static named(@Name('place') { length }: string, @Optional() @Constraints({ minLength: 2 }) near: string) {
    return [length, near];
  }
}

describe('a method as a tool', () => {
  it('takes names and literal defaults from the source, and requires every parameter', () => {
    const tool = toolOf(Service, 'getWeather', openai);
    expect(tool).toEqual({
      type: 'function',
      name: 'getWeather',
      description: 'The weather now',
      strict: true,
      parameters: {
        type: 'object',
        properties: {
          location: { type: 'string', description: 'A town' },
          unit: { type: 'string', description: 'The scale', default: 'celsius' },
        },
        required: ['location', 'unit'],
        additionalProperties: false,
      },
    });
    expectSchema(tool.parameters, {
      good: [{ location: 'Ely', unit: 'kelvin' }],
      bad: [{ location: 'Ely' }],
    });
  });

  it('writes lists', () => {
    const { parameters } = toolOf(Service, 'calculateTotal', openai);
    expect(parameters.properties.prices).toEqual({
      type: 'array',
      items: { type: 'number' },
      description: 'Each price',
    });
    expectSchema(parameters, {
      good: [{ prices: [1.5], taxRate: 0.2 }],
      bad: [{ prices: ['1'], taxRate: 0 }],
    });
  });

  it('keeps nullable parameters required', () => {
    expectSchema(toolOf(Service, 'updateProfile', openai).parameters, {
      equals: {
        type: 'object',
        properties: {
          userId: { type: 'string', description: 'Whose' },
          name: { type: ['string', 'null'], description: 'A new name' },
          email: { type: ['string', 'null'], description: 'A new address' },
        },
        required: ['userId', 'name', 'email'],
        additionalProperties: false,
      },
      good: [{ userId: '1', name: null, email: 'a' }],
      bad: [{ userId: '1' }],
    });
  });

  it("takes the properties of its only class parameter, as that class's own tool does", () => {
    const tool = toolOf(Service, 'search', openai);
    expect(tool.parameters).toEqual(toolOf(SearchQuery, openai).parameters);
    expect(tool.parameters.properties).toEqual({
      query: { type: 'string', description: 'What to look for' },
      limit: { type: 'integer', description: 'How many', default: 10 },
    });
    expectSchema(tool.parameters, {
      good: [{ query: 'a', limit: 1 }],
      bad: [{ query: { query: 'a', limit: 1 } }],
    });
  });

  it('sees through a decorator that wraps the method, also from a child class', () => {
    class Child extends Service {}
    expect(toolOf(Child, 'wrapped').parameters.properties).toEqual({
      city: { type: 'string' },
      days: { type: 'number', default: -1 },
    });
  });

  it('takes names from @Name, makes an optional parameter nullable, and moves a refused rule into the description', () => {
    const tool = toolOf(Service, 'named');
    expect(tool.name).toBe('find_place');
    expect(tool.parameters.properties).toEqual({
      place: { type: 'string' },
      near: { type: ['string', 'null'], description: '(minLength: 2)' },
    });
  });

  it('says how to name a parameter that has no name', () => {
    expect(() => toolOf(Service, 'destructured')).toThrow(
      /Service.destructured: parameter 1 .*destructured.*@Name/,
    );
    expect(
      Object.keys(toolOf(Service, 'destructured', { parameters: [{ name: 'text' }] }).parameters.properties),
    ).toEqual(['text', 'other']);
  });

  it('lists the methods when the name is wrong', () => {
    expect(() => toolOf(Service, 'getWether')).toThrow(/no method "getWether".*getWeather, calculateTotal/);
  });
});

describe('a plain function as a tool', () => {
  const evaluate = (code) => new Function(`${code}; return find;`)();
  const parameters = [{ type: String }, { type: Number }];

  it('takes its types from annotate', () => {
    function sayHello(name) {
      return `Hello, ${name}`;
    }
    annotate(sayHello, {
      description: 'Greets',
      parameters: [{ type: String, nullable: true, description: 'Whom' }],
    });
    const tool = toolOf(sayHello, openai);
    expect(JSON.stringify(tool)).toBe(
      '{"type":"function","name":"sayHello","description":"Greets","strict":true,"parameters":{"type":"object","properties":{"name":{"type":["string","null"],"description":"Whom"}},"required":["name"],"additionalProperties":false}}',
    );
    expectSchema(tool.parameters, { good: [{ name: null }], bad: [{}] });
  });

  it('never evaluates a default', () => {
    const explode = jest.fn();
    const find = (query, limit = explode()) => [query, limit];
    expect(toolOf(find, { parameters }).parameters.properties).toEqual({
      query: { type: 'string' },
      limit: { type: ['number', 'null'] },
    });
    expect(explode).not.toHaveBeenCalled();
  });

  it('reads an async function that was compiled for an old target', () => {
    const { outputText } = ts.transpileModule('async function find(query, limit = 3) {}', {
      compilerOptions: { target: ts.ScriptTarget.ES2015 },
    });
    expect(toolOf(evaluate(outputText), { parameters }).parameters.properties).toEqual({
      query: { type: 'string' },
      limit: { type: 'number', default: 3 },
    });
  });

  it('refuses minified and bound names, but not short ones', () => {
    const source = 'function find(query, limit) { return query + limit; }';
    expect(() => toolOf(evaluate(transformSync(source, { minify: true }).code), { parameters })).toThrow(
      /minified.*option parameters/,
    );
    expect(() => toolOf(evaluate(source).bind(null), { parameters })).toThrow(/bound or native/);
    expect(
      toolOf(evaluate('function find(a, b) { return a + b; }'), { parameters }).parameters.required,
    ).toEqual(['a', 'b']);
  });

  it('says where its types go', () => {
    const { generator } = recordingGenerator({ unresolved: 'throw' });
    expect(() => generator.generateToolSchema(evaluate('function find(query) {}'))).toThrow(
      /find.query: .*plain function.*option parameters/,
    );
  });

  it('refuses a name that no provider takes', () => {
    expect(() => toolOf(() => 1, { name: 'two words' })).toThrow(/"two words" cannot name a tool/);
  });
});

describe('a class as a tool', () => {
  it('leaves out read-only properties, and wraps a reference that has a description', () => {
    class Note {
      @Constraints({ readOnly: true }) id: number;
      @Description('What found it') query: SearchQuery;
      @Optional() @Nullable() @TypeOf(() => Note) reply: Note;
    }
    const { parameters } = toolOf(Note, openai);
    expect(parameters.properties.query).toEqual({
      anyOf: [{ $ref: '#/$defs/SearchQuery' }],
      description: 'What found it',
    });
    const note = { query: { query: 'a', limit: 1 }, reply: null };
    expectSchema(parameters, { good: [{ ...note, reply: note }], bad: [{ ...note, id: 1 }] });
  });
});
