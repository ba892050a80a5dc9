import { baleen, toJsonSchema, ValidationError } from 'reflect-schema';

const { integer, record, string } = baleen;
const row = record('Row', { id: integer(), size: integer().default(1), note: string().optional() });

it('gives infos and a success in results, and none of them for the price of the verdict', () => {
  const { results, errors } = row.validate({ id: 7 }, { path: ['rows', 3], tags: { file: 'a' } });
  expect(errors).toEqual([]);
  expect(results.map(({ kind, code, trace }) => [kind, code, String(trace), trace.tags.file])).toEqual([
    ['info', 'present', '/rows/3/id', 'a'],
    ['info', 'defaulted', '/rows/3/size', 'a'],
    ['info', 'absent', '/rows/3/note', 'a'],
    ['success', 'valid', '/rows/3', 'a'],
  ]);
});

it('throws with every error', () => {
  expect(() => row.parse({ size: 'x' })).toThrow(
    'Row has 2 errors:\n  /id: is required\n  /size: must be an integer, but is "x"',
  );
  expect(() => row.parse(undefined)).toThrow(ValidationError);
  expect(row.safeParse(null)).toMatchObject({
    ok: false,
    errorCount: 1,
    errors: [{ code: 'type', value: null }],
  });
});

describe('validateEach', () => {
  function* endless(pulled) {
    for (let id = 0; ; id++) yield (pulled.push(id), { id: id === 1 ? 'x' : id });
  }

  it('pulls one item at a time', () => {
    const pulled = [];
    const [first, second] = row.validateEach(endless(pulled), 'feed');
    expect([first.isValid, second.errors[0].trace.pointer, pulled]).toEqual([true, '/feed/1/id', [0, 1]]);
  });

  it('takes an async iterable, and closes it when the caller stops', async () => {
    const pulled = [];
    async function* source() {
      try {
        yield* endless(pulled);
      } finally {
        pulled.push('closed');
      }
    }
    for await (const validation of row.validateEach(source())) if (!validation.isValid) break;
    expect(pulled).toEqual([0, 1, 'closed']);
    expect(() => row.validateEach({ id: 1 } as never)).toThrow('For one value, call validate');
  });
});

describe('an async test', () => {
  const isFree = (name) => Promise.resolve(name !== 'taken');

  it.each([
    ['that says so', async (name) => isFree(name)],
    ['that only gives a promise', isFree],
  ])('%s is refused by the synchronous forms and awaited by the others', async (_, test) => {
    const user = () => record('User', { name: string().required().test(test).tag('a', 'b') });
    for (const form of ['isValid', 'validate', 'parse', 'safeParse'])
      expect(() => user()[form]({ name: 'ann' })).toThrow('User.name has an async check');
    expect(await user().parseAsync({ name: 'ann' })).toEqual({ name: 'ann' });
    await expect(user().parseAsync({ name: 'taken' })).rejects.toThrow('/name: fails its test');
    expect((await user().validateAsync({ name: 'taken' })).errors).toMatchObject([
      { trace: { path: ['name'], tags: { a: 'b' } } },
    ]);
    expect(await user()['~standard'].validate({ name: 'taken' })).toEqual({
      issues: [{ message: 'fails its test', path: ['name'] }],
    });
  });

  it('that rejects is a result', async () => {
    const { errors } = await string()
      .test(() => Promise.reject(new Error('offline')))
      .validateAsync('a');
    expect(errors).toMatchObject([{ code: 'exception', message: 'its test threw: offline' }]);
  });
});

it('is a Standard Schema and a Standard JSON Schema', () => {
  const { version, vendor, validate, jsonSchema } = row['~standard'];
  expect([version, vendor, validate({ id: 1 })]).toEqual([
    1,
    'reflect-schema',
    { value: { id: 1, size: 1 } },
  ]);
  expect(validate({})).toEqual({ issues: [{ message: 'is required', path: ['id'] }] });
  expect(jsonSchema.input({ target: 'draft-07' })).toEqual(toJsonSchema(row, { target: 'draft-07' }));
  expect(jsonSchema.output({ target: 'openapi-3.0' }).required).toEqual(['id', 'size']);
  expect(() => jsonSchema.input({ target: 'draft-03' })).toThrow('The option target cannot be "draft-03"');
});
