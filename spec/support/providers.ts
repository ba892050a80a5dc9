import Anthropic from '@anthropic-ai/sdk';
import { GoogleGenAI } from '@google/genai';
import { runInThisContext } from 'node:vm';
import OpenAI from 'openai';
import * as anthropic from 'reflect-schema/anthropic';
import * as gemini from 'reflect-schema/gemini';
import * as openai from 'reflect-schema/openai';

// Gemini's SDK looks for fetch's dispatcher on the global object, and Jest gives each spec another one.
const DISPATCHER = Symbol.for('undici.globalDispatcher.1');
Object.defineProperty(globalThis, DISPATCHER, { get: () => runInThisContext('globalThis')[DISPATCHER] });

const textOf = (content) =>
  typeof content === 'string' ? content : content.map(({ text }) => text).join('');
const turnsOf = (messages) => messages.map(({ role, content }) => [role, textOf(content)]);
const openAIClient = (url, options = {}) =>
  new OpenAI({ baseURL: url, apiKey: 'none', maxRetries: 0, ...options });

/** For each API: its official client, pointed at `url`, and how to read the requests that it sends. */
export const APIS = {
  openai: {
    model: 'gpt-5',
    helpers: openai,
    client: openAIClient,
    wrap: openai.openAIExecutor,
    schemaIn: (body) => body.text?.format?.schema,
    turnsIn: (body) => turnsOf(body.input),
  },
  'openai-chat': {
    model: 'gpt-5',
    helpers: openai,
    client: openAIClient,
    wrap: openai.openAIChatExecutor,
    schemaIn: (body) => body.response_format?.json_schema.schema,
    turnsIn: (body) => turnsOf(body.messages),
  },
  anthropic: {
    model: 'claude-sonnet-5',
    helpers: anthropic,
    client: (url) => new Anthropic({ baseURL: url, apiKey: 'none', authToken: null, maxRetries: 0 }),
    wrap: anthropic.anthropicExecutor,
    schemaIn: (body) => body.output_config?.format?.schema,
    turnsIn: (body) => [...(body.system ? [['system', textOf(body.system)]] : []), ...turnsOf(body.messages)],
  },
  gemini: {
    model: 'gemini-2.5-flash',
    helpers: gemini,
    client: (url) =>
      new GoogleGenAI({
        apiKey: 'none',
        vertexai: false,
        httpOptions: { baseUrl: url, retryOptions: { attempts: 1 } },
      }),
    wrap: gemini.geminiExecutor,
    schemaIn: (body) => body.generationConfig?.responseJsonSchema,
    turnsIn: (body) => [
      ...(body.systemInstruction ? [['system', textOf(body.systemInstruction.parts)]] : []),
      ...body.contents.map(({ role, parts }) => [role === 'model' ? 'assistant' : role, textOf(parts)]),
    ],
  },
};

/** The `executor` and `model` options for an API on the scripted server. */
export function modelOn(server, provider = 'openai', options = undefined) {
  const { wrap, client, model } = APIS[provider];
  return { executor: wrap(client(server.url), options), model };
}
