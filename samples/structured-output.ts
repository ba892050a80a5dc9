// A tool call, then a structured answer. With no argument a scripted model answers, and no key is needed.
// For a real one: OPENAI_API_KEY=... node scripts/run.mjs samples/structured-output.ts openai [MODEL]
// or anthropic with ANTHROPIC_API_KEY, or gemini with GEMINI_API_KEY.
import Anthropic from '@anthropic-ai/sdk';
import { GoogleGenAI } from '@google/genai';
import { IsIn, IsInt, Max, Min, MinLength } from 'class-validator';
import OpenAI from 'openai';
import { Description } from 'reflect-schema';
import * as anthropic from 'reflect-schema/anthropic';
import * as gemini from 'reflect-schema/gemini';
import { executeStructured, Tool, ToolRegistry, type Executor } from 'reflect-schema/llm';
import * as openai from 'reflect-schema/openai';
import { scriptedModel } from './scripted-model';

class Place {
  @MinLength(2) city!: string;
}

class Station {
  @Tool()
  @Description('The latest measurements in a city')
  measure(place: Place) {
    return { city: place.city, celsius: 4, cloudCover: 0.9 };
  }
}

class Forecast extends Place {
  @Description('In degrees Celsius') @IsInt() @Min(-90) @Max(60) temperature!: number;
  @IsIn(['sunny', 'cloudy', 'rainy']) sky!: string;
}

const tools = new ToolRegistry().register(new Station());
const QUESTION = 'Measure the weather in Oslo.';
const messages = [{ role: 'user' as const, content: QUESTION }];

/** Each lets the model call the tools, and gives the replies with an executor for the next request. */
type Start = (model: string) => Promise<{ replies: object[]; executor: Executor }>;

async function withOpenAI(model: string, client = new OpenAI()) {
  const response = await client.chat.completions.create({
    model,
    messages,
    tools: tools.definitions('openai-chat'),
  });
  return {
    replies: await openai.answerToolCalls(tools, response),
    executor: openai.openAIChatExecutor(client),
  };
}

const withAnthropic: Start = async (model) => {
  const client = new Anthropic();
  const response = await client.messages.create({
    model,
    max_tokens: 2000,
    messages,
    tools: tools.definitions('anthropic'),
  });
  return {
    replies: await anthropic.answerToolCalls(tools, response),
    executor: anthropic.anthropicExecutor(client),
  };
};

const withGemini: Start = async (model) => {
  const client = new GoogleGenAI({ apiKey: process.env.GEMINI_API_KEY });
  const config = { tools: [{ functionDeclarations: tools.definitions('gemini') }] };
  const response = await client.models.generateContent({ model, contents: QUESTION, config });
  return { replies: await gemini.answerToolCalls(tools, response), executor: gemini.geminiExecutor(client) };
};

const withScript: Start = async (model) => {
  const baseURL = await scriptedModel([
    {
      tool_calls: [
        { id: '1', type: 'function', function: { name: 'measure', arguments: '{"city":"Oslo"}' } },
      ],
    },
    { content: '{"city":"Oslo","temperature":277,"sky":"cloudy"}' },
    { content: 'In Celsius:\n```json\n{"city":"Oslo","temperature":4,"sky":"Cloudy"}\n```' },
  ]);
  return withOpenAI(model, new OpenAI({ baseURL, apiKey: 'none' }));
};

const PROVIDERS: Record<string, { start: Start; model: string; key?: string }> = {
  scripted: { start: withScript, model: 'scripted' },
  openai: { start: withOpenAI, model: 'gpt-5-mini', key: 'OPENAI_API_KEY' },
  anthropic: { start: withAnthropic, model: 'claude-haiku-4-5', key: 'ANTHROPIC_API_KEY' },
  gemini: { start: withGemini, model: 'gemini-flash-latest', key: 'GEMINI_API_KEY' },
};

async function main([name = 'scripted', chosenModel]: string[]) {
  const provider = PROVIDERS[name];
  if (!provider)
    throw new Error(`There is no provider ${name}. Use one of: ${Object.keys(PROVIDERS).join(', ')}.`);
  if (provider.key && !process.env[provider.key]) throw new Error(`Set ${provider.key} to use ${name}.`);
  const model = chosenModel ?? provider.model;

  const { replies, executor } = await provider.start(model);
  console.log('Tool replies:', JSON.stringify(replies));

  const result = await executeStructured(Forecast, {
    executor,
    model,
    prompt: `Write a forecast from these measurements: ${JSON.stringify(replies)}`,
    fixingParser: { retries: 2 },
    onAttempt: ({ mode, text, issues }) => console.log(`Answer (${mode}):`, text, issues),
  });
  if (!result.ok) throw result.error;
  console.log(result.value);
}

main(process.argv.slice(2)).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
