export { Tool, ToolContext } from '../decorators/tool';
export { checkSchema } from '../dialects/check';
export { ToolRegistry } from '../generator/tool-registry';
export { ToolError } from '../tools/result';

export type { ToolSettings } from '../decorators/tool';
export type { Violation } from '../dialects/check';
export type { RegisterOptions, ToolRegistryOptions } from '../generator/tool-registry';
export type { CallOptions } from '../tools/call';
export type { ToolFailure, ToolResult } from '../tools/result';

export { langChainTools } from '../../adapters/langchain/tools';
export { Conversation } from '../generator/conversation';
export { executeStructured, forProvider, structuredStep } from '../generator/structured-output';
export { AnswerError } from '../structured/answer-error';

export type { Executor, Message, ModelAnswer, ModelRequest } from '../structured/executor';
export type { Attempt, StructuredOptions, StructuredResult } from '../structured/options';
export type { ProviderView } from '../structured/provider-view';
export type { ToolCall } from '../structured/tool-calls';
