import { acceptsNull } from '../../../lib/model/queries';

it.each([
  [{ kind: 'constant', value: null }, true],
  [{ kind: 'string' }, false],
])('tells whether a long chain of unions that ends in %j takes null', (last, expected) => {
  let type: object = last;
  for (let count = 0; count < 20_000; count++) type = { kind: 'union', members: [{ kind: 'integer' }, type] };
  expect(acceptsNull(type as never)).toBe(expected);
});
