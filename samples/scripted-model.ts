import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

/** A stand-in for a model: a loopback server that answers Chat Completions requests with these messages, in order. */
export async function scriptedModel(messages: object[]): Promise<string> {
  const server = createServer((request, response) => {
    const choices = [{ finish_reason: 'stop', message: { role: 'assistant', ...messages.shift() } }];
    request.resume();
    response.writeHead(200, { 'content-type': 'application/json', connection: 'close' });
    response.end(JSON.stringify({ choices }));
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
