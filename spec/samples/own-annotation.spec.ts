import { expectSchema } from '../support/schemas';
import { PROJECT, runSample, scratchFolder } from '../support/scratch';

const { command } = scratchFolder();

describe('the sample of an own annotation', () => {
  it('acts on decorators that store nothing', () => {
    const { stdout, stderr } = runSample('own-annotation/main.ts');
    const schema = JSON.parse(stdout);
    expect(stderr).toBe('');
    expect(schema).toMatchObject({
      description: 'What a customer owes',
      properties: {
        number: { description: 'Printed at the top' },
        total: { description: 'In cents of EUR' },
      },
    });
    expectSchema(schema, {
      good: [{ number: 'A1', total: 0, discount: null }],
      bad: [
        { number: 'A1', total: 0.5 },
        { number: 'A1', total: -1 },
      ],
    });
  });

  it('has current hints', () => {
    const given = ['hints', 'invoice.ts', '--out', 'schema-hints.ts', '--check'];
    expect(command(given, { cwd: `${PROJECT}/samples/own-annotation` })).toMatchObject({
      status: 0,
      stdout: '',
    });
  });
});
