import 'reflect-metadata';
import { Body, Controller, Module, Post, ValidationPipe } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ApiProperty } from '@nestjs/swagger';
import { Transform, Type } from 'class-transformer';
import * as is from 'class-validator';
import { connect } from 'node:net';
import { SchemaValidationPipe } from 'reflect-schema/nestjs';
import { defineClass } from '../support/classes';
import { median, micros, report } from './measure';

// An order of five lines through our pipe and Nest's, in an application of 200 other validated classes.
// The pipes alone, then over HTTP on loopback, where client and server share this process.

class Line {
  @is.Matches(/^[A-Z]{2}\d{4}$/) sku: string;
  @is.IsInt() @is.Min(1) @is.Max(99) count: number;
  @is.IsNumber() @is.IsPositive() price: number;
}
class Address {
  @is.IsString() @is.Length(1, 80) street: string;
  @is.IsString() @is.Length(1, 40) city: string;
  @is.IsISO31661Alpha2() country: string;
}
class Order {
  @is.IsUUID() id: string;
  @Transform(({ value }) => value.trim()) @is.IsEmail() email: string;
  @ApiProperty({ enum: ['new', 'paid'] }) @is.IsIn(['new', 'paid']) state: string;
  @Type(() => Date) @is.IsDate() placedAt: Date;
  @is.IsOptional() @is.MaxLength(200) note?: string;
  @is.ValidateNested() @Type(() => Address) address: Address;
  @is.ArrayNotEmpty() @is.ValidateNested({ each: true }) @Type(() => Line) lines: Line[];
}
for (let index = 0; index < 200; index++) defineClass(`Other${index}`, { name: [String, is.IsString()] });

const order = {
  id: '3f2b8c1e-7a4d-4e6f-9b0a-1c2d3e4f5a6b',
  email: 'ada@example.com',
  state: 'new',
  placedAt: '2024-02-29T12:00:00Z',
  address: { street: 'Storgata 1', city: 'Oslo', country: 'NO' },
  lines: [1, 2, 3, 4, 5].map((count) => ({ sku: `AB000${count}`, count, price: 9.5 })),
};
const OPTIONS = { whitelist: true, transform: true };

/** Median microseconds for one unit of work. `run(count)` does that many; the contenders take turns. */
async function raceAsync(contenders, count, rounds = 9) {
  const samples = contenders.map(() => []);
  for (let round = -2; round < rounds; round++) {
    for (const [index, run] of contenders.entries()) {
      const start = performance.now();
      await run(count);
      if (round >= 0) samples[index].push(((performance.now() - start) * 1000) / count);
    }
  }
  return samples.map(median);
}

async function pipesAlone(label, options, body, isValid) {
  const contenders = [new SchemaValidationPipe(options), new ValidationPipe(options)].map(
    (pipe) => async (count) => {
      for (let call = 0; call < count; call++) {
        const passed = await pipe
          .transform(body, { type: 'body', metatype: Order })
          .then(Boolean, () => false);
        if (passed !== isValid) throw new Error(`${pipe.constructor.name} gave the wrong verdict.`);
      }
    },
  );
  const [ours, nests] = await raceAsync(contenders, 500);
  report(label, nests / ours, { detail: `${micros(ours)} against ${micros(nests)}` });
}

/** Sends requests one after another on a kept connection. An HTTP client would cost more than the server. */
function sendAll(port, count) {
  const body = JSON.stringify(order);
  const request = `POST / HTTP/1.1\r\nhost: localhost\r\ncontent-type: application/json\r\ncontent-length: ${body.length}\r\n\r\n${body}`;
  return new Promise((resolve, reject) => {
    const socket = connect(port, '127.0.0.1', () => socket.write(request)).on('error', reject);
    let response = '';
    socket.on('data', (chunk) => {
      if (!(response += chunk).endsWith('}')) return;
      if (!response.startsWith('HTTP/1.1 201')) socket.destroy(new Error(response));
      else if (--count > 0) socket.write(request);
      else socket.end(resolve);
      response = '';
    });
  });
}

async function overHttp() {
  @Controller()
  class Orders {
    @Post() place(@Body() { lines }: Order) {
      return { lines: lines.length };
    }
  }
  @Module({ controllers: [Orders] })
  class Shop {}

  const apps = [];
  for (const pipes of [[new SchemaValidationPipe(OPTIONS)], [new ValidationPipe(OPTIONS)], []]) {
    const app = await NestFactory.create(Shop, { logger: false });
    await app.useGlobalPipes(...pipes).listen(0, '127.0.0.1');
    apps.push(app);
  }
  const contenders = apps.map((app) => (count) => {
    const { port } = app.getHttpServer().address();
    return Promise.all(Array.from({ length: 10 }, () => sendAll(port, count / 10)));
  });
  const [ours, nests, none] = (await raceAsync(contenders, 500)).map((each) => Math.round(1e6 / each));
  report("requests per second on Express, against Nest's pipe", ours / nests, {
    atLeast: 1,
    detail: `${ours} against ${nests}; ${none} with no pipe`,
  });
  await Promise.all(apps.map((app) => app.close()));
}

async function main() {
  await pipesAlone("a valid order, against Nest's pipe", OPTIONS, order, true);
  await pipesAlone('the same without transform', { whitelist: true }, order, true);
  await pipesAlone('a refused order', OPTIONS, { ...order, lines: [...order.lines, { sku: 'x' }] }, false);
  await overHttp();
}

void main();
