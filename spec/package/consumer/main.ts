import { otherEntries } from './features.js';
import { mainJob } from './job.js';

mainJob();
void otherEntries().then(() => console.log('done'));
