export { openAIChatExecutor, openAIExecutor } from '../../adapters/openai/executor';
export { answerToolCalls, toolCalls, toolReplies } from '../../adapters/openai/tool-calls';
