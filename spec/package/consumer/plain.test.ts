import { otherEntries } from './features.js';
import { mainJob } from './job.js';

declare function test(name: string, run: () => unknown): void;

test('the main job', mainJob);
test('the other entries', otherEntries);
