/** The environment without what would send a spec's requests or traces to a real service. */
export function withoutServices(environment = process.env) {
  const isService = /^(LANGSMITH|LANGCHAIN|OPENAI|ANTHROPIC|GEMINI|GOOGLE|AI_GATEWAY|OTEL)_/;
  return Object.fromEntries(Object.entries(environment).filter(([name]) => !isService.test(name)));
}
