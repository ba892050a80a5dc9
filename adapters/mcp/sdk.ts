import { SchemaError } from '../../lib/model/diagnostics';

// On first use, so that the command starts without the SDK, and stdio needs no HTTP package.

function load<Module>(name: string, read: () => unknown): Module {
  try {
    return read() as Module;
  } catch (error) {
    if ((error as { code?: string }).code !== 'MODULE_NOT_FOUND') throw error;
    throw new SchemaError(`Serving MCP needs the official SDK. Run: npm install ${name}`);
  }
}

const SERVER = '@modelcontextprotocol/server';

export const serverSdk = () =>
  load<typeof import('@modelcontextprotocol/server')>(SERVER, () => require('@modelcontextprotocol/server'));

export const stdioSdk = () =>
  load<typeof import('@modelcontextprotocol/server/stdio')>(SERVER, () =>
    require('@modelcontextprotocol/server/stdio'),
  );

export const nodeSdk = () =>
  load<typeof import('@modelcontextprotocol/node')>(`${SERVER} @modelcontextprotocol/node`, () =>
    require('@modelcontextprotocol/node'),
  );
