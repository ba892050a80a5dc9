import { randomUUID } from 'node:crypto';
import { createBookshop } from './bookshop';

// After `npm run build`: node scripts/run.mjs samples/nest-app/main.ts [PORT]

async function main() {
  const token = randomUUID();
  const app = await createBookshop(token, { logger: ['error', 'warn'] });
  await app.enableShutdownHooks().listen(process.argv[2] ?? 3000, '127.0.0.1');
  const url = await app.getUrl();
  console.log(`OpenAPI: ${url}/docs\nMCP: ${url}/mcp\nAuthorization: Bearer ${token}`);
}

void main();
