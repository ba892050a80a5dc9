import { nestJob } from './nest-app.js';

declare function test(name: string, run: () => unknown): void;

test('a Nest application', nestJob);
