import { annotate, Description, Optional } from 'reflect-schema';
import { defineClass } from '../../support/classes';
import { recordingGenerator } from '../../support/schemas';

function setUp() {
  const Parent = defineClass('Parent', { name: [String, Optional()] });
  const Child = defineClass('Child', {}, Parent);
  const Root = defineClass('Root', { child: [Child, Optional()] });
  const { generator } = recordingGenerator();
  const child = () => generator.generateSchema(Root).$defs.Child;
  child();
  return { Parent, Child, Root, generator, child };
}

describe('the cache', () => {
  it('gives a fresh object each time', () => {
    const { child } = setUp();
    child().properties.name.type = 'changed';
    expect(child().properties.name).toEqual({ type: 'string' });
  });

  it('reflects once for equal options', () => {
    const { Root, generator } = setUp();
    const adapter = { name: 'spy', ofClass: jest.fn() };
    const calls = (options) => (
      generator.generateSchema(Root, { adapters: [adapter], ...options }),
      adapter.ofClass.mock.calls.length
    );
    const first = calls({ groups: ['a'] });
    expect(calls({ groups: ['a'], target: 'draft-07' })).toBe(first);
    expect(calls({ groups: ['b'] })).toBe(first * 2);
  });

  it("notices our decorator, applied later to a nested class's parent", () => {
    const { Parent, Child, child } = setUp();
    Description('later')(Parent.prototype, 'name');
    expect(child().properties.name.description).toBe('later');
    annotate(Child, { description: 'outside' });
    expect(child().description).toBe('outside');
  });

  it('notices Reflect metadata that is added or changed later', () => {
    const { Parent, child } = setUp();
    for (const text of ['one', 'two']) {
      Reflect.defineMetadata('app:description', text, Parent.prototype, 'name');
      expect(child().properties.name.description).toBe(text);
    }
    Reflect.defineMetadata('design:type', Number, Parent.prototype, 'added');
    expect(child().properties.added).toEqual({ type: 'number' });
  });
});
