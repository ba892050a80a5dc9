import fc from 'fast-check';
import { Description } from '../../lib/description/description';
import { valuesOf } from './arbitrary-values';

// Random model graphs. Values for them come from arbitrary-values.ts.

export { mutationsOf, valuesOf } from './arbitrary-values';

export const descriptionOf = (type) => new Description(() => type);

const PLAIN_NAMES = ['id', 'name', 'total', 'items', 'owner', 'createdAt', 'zip_code', 'value', 'key'];
const ODD_NAMES = ['first name', 'größe', '2nd', 'a-b', 'a/b~c', '$ref', 'constructor', 'class', '"*/'];
const TEXTS = ['A note.', 'Ends a comment */ or a "string" `${here}`', '<b>&amp;</b>\nSecond line'];

const some = (required, optional = {}) =>
  fc.record(
    { ...required, ...optional },
    { requiredKeys: Object.keys(required), noNullPrototype: true },
  ) as fc.Arbitrary<never>;
const of = (kind, optional = {}, required = {}) => some({ kind: fc.constant(kind), ...required }, optional);
const between = (min, max) => fc.integer({ min, max });
const encoding = fc.constantFrom('string', 'number', 'either');
const sizes = { minItems: between(0, 1), maxItems: between(2, 4) };

const SCALARS = {
  string: fc.oneof(
    of('string', { minLength: between(0, 3), maxLength: between(3, 12) }),
    of('string', {}, { patterns: fc.constantFrom(['^[a-z]{2,5}$'], ['^[A-Z]-[0-9]+$']) }),
    of('string', {}, { format: fc.constantFrom('uuid', 'email', 'ipv4') }),
  ),
  boolean: of('boolean'),
  integer: fc.oneof(
    of('integer', { bits: fc.constantFrom(8, 16, 32, 64), unsigned: fc.constant(true) }),
    of('integer', { minimum: between(-20, 0), maximum: between(10, 99), multipleOf: between(2, 5) }),
  ),
  float: fc.oneof(
    of('float', { bits: fc.constantFrom(32, 64), minimum: between(-9, 0), maximum: between(1, 9) }),
    of('float', { exclusiveMinimum: between(-9, 0), exclusiveMaximum: between(1, 9) }),
  ),
  bigint: of('bigint', { native: fc.constant(true), unsigned: fc.constant(true) }, { encoding }),
  decimal: fc.oneof(
    of('decimal', {}, { encoding }),
    of('decimal', {}, { encoding, precision: between(4, 12), scale: between(0, 3) }),
  ),
  instant: of('instant'),
  date: of('date', { native: fc.constant(true) }),
  time: of('time'),
  bytes: of('bytes'),
  constant: of('constant', {}, { value: fc.constantFrom('fixed', 'two words', 7, true) }),
  enum: of(
    'enum',
    { name: fc.constant('Choice') },
    {
      members: fc
        .constantFrom(['RED', 'GREEN'], ['in stock', 'sold-out', '1st'], [1, 2, 5])
        .map((values) => values.map((value) => ({ value }))),
    },
  ),
  any: of('any'),
};

const SHAPES = {
  ...{ string: 'text', instant: 'text', date: 'text', time: 'text', bytes: 'text', boolean: 'boolean' },
  ...{ integer: 'number', float: 'number', array: 'list', set: 'list', tuple: 'list' },
  ...{ map: 'object', record: 'object', taggedUnion: 'object' },
};
const SET_ITEMS = ['string', 'integer', 'record'];

const TARGET = { kind: 'integer' };
const COERCIBLE = {
  kind: 'coercible',
  from: 'string',
  type: TARGET,
  convert: (text) => (/^-?[0-9]{1,9}$/.test(text) ? Number(text) + 0 : undefined),
};

export const ALL_KINDS = [
  ...Object.keys(SCALARS),
  ...['array', 'set', 'tuple', 'map', 'union', 'taggedUnion', 'nullable', 'record'],
  ...['reference', 'coercible', 'occurrences'],
];

function graphs({ without = [], depth = 3, oddNames = true }) {
  const names = fc.constantFrom(...PLAIN_NAMES, ...(oddNames ? ODD_NAMES : []));
  const description = fc.constantFrom(...TEXTS);
  const recordOver = (inner) => {
    const attribute = some({ name: names, type: inner, required: fc.boolean() }, { description });
    const attributes = fc.uniqueArray(attribute, {
      minLength: 1,
      maxLength: 4,
      selector: ({ name }) => name,
    });
    return of('record', { description }, { name: fc.constant('Item'), attributes });
  };
  const pick = (table) =>
    fc.oneof(...Object.keys(table).flatMap((kind) => (without.includes(kind) ? [] : [table[kind]])));

  let types = pick({ ...SCALARS, coercible: fc.constant(COERCIBLE) });
  for (let level = 1; level < depth; level++) {
    const inner = types;
    const only = (accepts) => inner.filter(({ kind }) => accepts(kind));
    const record = recordOver(inner);
    const composites = pick({
      record,
      array: of('array', sizes, { items: inner }),
      set: of('set', {}, { items: only((kind) => SET_ITEMS.includes(kind)) }),
      occurrences: of('occurrences', {}, { items: only((kind) => SHAPES[kind] && SHAPES[kind] !== 'list') }),
      tuple: of('tuple', { rest: inner }, { elements: fc.array(inner, { minLength: 1, maxLength: 3 }) }),
      map: of('map', { native: fc.constant(true) }, { values: inner }),
      nullable: of('nullable', {}, { type: only((kind) => !['nullable', 'any'].includes(kind)) }),
      reference: of('reference', {}, { name: fc.constant('Alias'), type: inner }),
      // No two members look alike in JSON, so a value belongs to exactly one.
      union: of(
        'union',
        {},
        {
          members: fc.uniqueArray(
            only((kind) => kind in SHAPES),
            { minLength: 2, maxLength: 3, selector: ({ kind }) => SHAPES[kind] },
          ),
        },
      ),
      taggedUnion: fc.array(record, { minLength: 2, maxLength: 3 }).map(taggedUnionOf),
    });
    types = fc.oneof({ arbitrary: inner, weight: 2 }, { arbitrary: composites, weight: 3 });
  }
  return { types, records: recordOver(types) };
}

function taggedUnionOf(records) {
  const members = records.map((record, index) => {
    const value = `variant${index}`;
    const tag = { name: 'kind', type: { kind: 'constant', value }, required: true };
    return { value, type: { ...record, attributes: [tag, ...record.attributes] } };
  });
  return { kind: 'taggedUnion', name: 'Variant', tag: 'kind', members };
}

/** A copy in which names are distinct, some attributes have defaults and some records refer to themselves. */
function finish(root, seed, { defaults = true, recursion = true }) {
  let count = 0;
  const chance = (odds) => (seed + ++count * 7) % odds === 0;
  const copy = (node) => {
    if (typeof node !== 'object' || node === null) return node;
    if (Array.isArray(node)) return node.map(copy);
    const made = Object.fromEntries(Object.entries(node).map(([key, member]) => [key, copy(member)]));
    if (made.kind && made.name) made.name += ++count;
    if (made.kind !== 'record') return made;
    for (const attribute of made.attributes) {
      const isSimple = ['string', 'boolean', 'integer', 'float', 'enum'].includes(attribute.type.kind);
      if (defaults && isSimple && !attribute.required && chance(2))
        attribute.default = fc.sample(valuesOf(attribute.type), { seed, numRuns: 1 })[0];
    }
    if (recursion && chance(5)) {
      const type = chance(2) ? made : { kind: 'array', items: made };
      made.attributes.push({ name: 'next', type, required: false });
    }
    return made;
  };
  return copy(root);
}

/** Random types. Options: `without` (kinds), `depth`, and `oddNames`, `defaults` and `recursion`, all on. */
export const dataTypes = (options = {}) =>
  fc.tuple(graphs(options).types, fc.nat(9999)).map(([type, seed]) => finish(type, seed, options));

export const recordTypes = (options = {}) =>
  fc.tuple(graphs(options).records, fc.nat(9999)).map(([type, seed]) => finish(type, seed, options));

/** `{ type, values }`: a type from `types` with a few valid values. */
export const withValues = (types, count = 4) =>
  types.chain((type) =>
    fc.array(valuesOf(type), { minLength: count, maxLength: count }).map((values) => ({ type, values })),
  );
