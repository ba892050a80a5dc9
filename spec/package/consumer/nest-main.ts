import { nestJob } from './nest-app.js';

void nestJob().then(() => console.log('done'));
