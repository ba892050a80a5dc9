import { baleen, fromJsonSchema, ReflectionSchemaGenerator, ValidationError } from 'reflect-schema';
import { Line, Order, ORDER } from './model.js';
import { same } from './same.js';

/** The main entry's work: a class goes in; a schema, a tool and validated instances come out. */
export function mainJob(): void {
  const generator = ReflectionSchemaGenerator.Default;
  const schema = generator.generateSchema(Order);
  same('required', schema.required, ['email', 'placed', 'lines']);
  same("the compiler's type", schema.properties?.placed?.format, 'date-time');
  same('a default', schema.$defs?.Line?.properties?.quantity?.default, 1);

  const tool = generator.generateToolSchema(Order, { provider: 'openai' });
  same(
    'the tool',
    [tool.name, tool.strict, tool.parameters.required],
    ['Order', true, ['email', 'placed', 'state', 'lines']],
  );

  const description = generator.generateDescription(Order);
  const bad = { ...ORDER, email: 'ann', lines: [{ sku: '?' }] };
  const order: Order = description.parse(ORDER);
  same(
    'instances',
    [order instanceof Order, order.lines[0] instanceof Line, order.placed.getUTCHours()],
    [true, true, 12],
  );
  same('bad data', description.isValid(bad), false);
  same(
    'paths',
    description.validate(bad).errors.map(({ trace }) => trace.path),
    [['email'], ['lines', 0, 'sku']],
  );
  same('the error', thrownBy(() => description.parse(bad)) instanceof ValidationError, true);

  const imported = fromJsonSchema(schema);
  same('an imported schema', [imported.isValid(ORDER), imported.isValid(bad)], [true, false]);
  const carried = fromJsonSchema({ type: 'array', contains: { const: 1 }, not: { maxItems: 1 } });
  same(
    'carried keywords',
    [[1, 2], [1], [2, 3]].map((data) => carried.isValid(data)),
    [true, false, false],
  );
  same(
    'the DSL',
    ['a', 1].map((data) => baleen.string().isValid(data)),
    [true, false],
  );
}

function thrownBy(run: () => unknown): unknown {
  try {
    run();
  } catch (error) {
    return error;
  }
}
