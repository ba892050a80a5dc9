import { Readable } from 'node:stream';
import { ReflectionSchemaGenerator } from 'reflect-schema';
import { avroCodec, toAvro } from 'reflect-schema/avro';
import { toTypeScript } from 'reflect-schema/codegen';
import { validateFiles } from 'reflect-schema/files';
import { executeStructured, Tool, ToolRegistry } from 'reflect-schema/llm';
import { openAIExecutor } from 'reflect-schema/openai';
import { toXsd } from 'reflect-schema/xsd';
import { Line, Order, ORDER } from './model.js';
import { same } from './same.js';

class Shop {
  @Tool() count(order: Order) {
    return { lines: order.lines.length };
  }
}

/** One use of each entry that needs no peer, which loads the libraries that it loads on first use. */
export async function otherEntries(): Promise<void> {
  const quiet = { onDiagnostic: () => {} };
  const line = ReflectionSchemaGenerator.Default.generateDescription(Line);
  same('Avro', JSON.stringify(toAvro(line, quiet)).includes('"name":"quantity"'), true);
  const codec = avroCodec(line, quiet);
  same('Avro binary', codec.decode(codec.encode(line.parse({ sku: 'a-1' }))).sku, 'a-1');
  same('XSD', toXsd(line, quiet).includes('name="quantity"'), true);
  same('TypeScript', JSON.stringify(toTypeScript(line, quiet)).includes('class Line'), true);

  const report = await validateFiles(Readable.from(['sku,quantity\na-1,2\nb-2,0\n']), line, {
    format: 'csv',
  });
  same(
    'a CSV file',
    report.problems.map((problem) => problem.line),
    [3],
  );

  same('a tool call', await new ToolRegistry().register(new Shop()).call('count', ORDER), {
    ok: true,
    value: { lines: 1 },
  });

  const output = [
    { type: 'message', content: [{ type: 'output_text', text: '{"sku":"a-1","quantity":null}' }] },
  ];
  const executor = openAIExecutor({ responses: { create: async () => ({ output }) } });
  const result = await executeStructured(Line, { executor, model: 'gpt-5', prompt: 'One line' });
  same('structured output', result.ok && result.value.quantity, 1);
}
