export type { SourceFile } from '../codegen/modules';
export type { TypeOverride, TypeScriptOptions } from '../codegen/options';
export { toTypeScript, writeTypeScript } from '../codegen/to-typescript';
