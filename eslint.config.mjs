import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import { defineConfig } from 'eslint/config';
import { readdirSync } from 'node:fs';
import tseslint from 'typescript-eslint';

/** What each folder of lib/ may import from the others. Entry points are absent: they import anything. */
const layers = {
  model: [],
  patterns: [],
  source: ['model'],
  annotations: ['model'],
  'json-schema': ['model', 'output'],
  output: ['model'],
  results: ['model'],
  validation: ['model', 'json-schema', 'results'],
  description: ['model', 'json-schema', 'results', 'validation'],
  import: ['model', 'description', 'json-schema', 'patterns', 'validation'],
  dsl: ['model', 'description', 'patterns', 'results', 'validation'],
  'schema-builder': ['model', 'import', 'json-schema', 'patterns', 'validation'],
  reflection: ['model', 'annotations', 'patterns', 'source'],
  decorators: ['model', 'annotations', 'dialects', 'reflection', 'results', 'source'],
  hints: ['model', 'reflection', 'decorators'],
  compiler: ['model', 'hints'],
  dialects: ['model', 'json-schema', 'results', 'validation'],
  tools: ['model', 'decorators', 'dialects', 'json-schema', 'results', 'validation'],
  structured: ['model', 'description', 'dialects', 'json-schema', 'tools'],
  avro: ['model', 'description', 'validation'],
  xsd: ['model', 'description'],
  codegen: ['model', 'output'],
  reports: ['model', 'results'],
  files: ['model', 'description', 'results', 'reports', 'avro', 'xsd'],
};
const entryPoints = ['generator', 'entries', 'cli'];

const folders = readdirSync(new URL('lib', import.meta.url), { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && !entryPoints.includes(entry.name))
  .map(({ name }) => name);

const zones = [
  ...folders.flatMap((folder) => [
    { target: `lib/${folder}`, from: 'lib', except: [folder, ...(layers[folder] ?? [])] },
    { target: `lib/${folder}`, from: ['adapters', 'config'] },
  ]),
  { target: 'adapters', from: 'lib', except: folders },
  { target: 'config', from: 'lib', except: ['model', 'annotations'] },
  { target: 'config', from: 'adapters' },
];

export default defineConfig(
  { ignores: ['dist', 'build', 'coverage'] },
  // A hint module turns the linter off, for projects whose rules it would break.
  { files: ['**/schema-hints.ts'], linterOptions: { reportUnusedDisableDirectives: 'off' } },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['**/*.{mjs,cjs}'],
    languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } },
  },
  {
    files: ['**/*.cjs'],
    languageOptions: { sourceType: 'commonjs' },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  // Specs load fresh copies of a module with require.
  { files: ['spec/**/*.ts'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['{lib,adapters,config}/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { project: 'tsconfig.build.json' } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts', '.js'] })],
    },
    rules: {
      'import-x/no-restricted-paths': ['error', { zones }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      // Heavy libraries load on first use, which keeps the main entry light.
      '@typescript-eslint/no-require-imports': ['error', { allow: ['^[^.]'] }],
    },
  },
);
