export { createMcpHttpHandler } from '../../adapters/mcp/http';
export { createMcpServer } from '../../adapters/mcp/server';
export { serveMcpStdio } from '../../adapters/mcp/stdio';

export type { McpHttpHandler, McpHttpOptions } from '../../adapters/mcp/http';
export type { McpServerOptions } from '../../adapters/mcp/server';
