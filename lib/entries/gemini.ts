export { geminiExecutor } from '../../adapters/gemini/executor';
export { answerToolCalls, toolCalls, toolReplies } from '../../adapters/gemini/tool-calls';
