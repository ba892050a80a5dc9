export { anthropicExecutor } from '../../adapters/anthropic/executor';
export { answerToolCalls, toolCalls, toolReplies } from '../../adapters/anthropic/tool-calls';
