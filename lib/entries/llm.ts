export { Tool, ToolContext } from '../decorators/tool';
export { checkSchema } from '../dialects/check';
export { ToolRegistry } from '../generator/tool-registry';
export { ToolError } from '../tools/result';

export type { ToolSettings } from '../decorators/tool';
export type { Violation } from '../dialects/check';
export type { RegisterOptions, ToolRegistryOptions } from '../generator/tool-registry';
export type { CallOptions } from '../tools/call';
export type { ToolFailure, ToolResult } from '../tools/result';
