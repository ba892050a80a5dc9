export default {
  roots: ['<rootDir>/spec'],
  testMatch: ['**/*.spec.ts'],
  testTimeout: 60_000,
  moduleNameMapper: {
    '^reflect-schema$': '<rootDir>/lib/index.ts',
    '^reflect-schema/(.+)$': '<rootDir>/lib/entries/$1.ts',
  },
  transform: {
    // The TypeScript compiler itself, because the specs depend on the metadata that it emits.
    '\\.ts$': ['ts-jest', { tsconfig: { module: 'CommonJS', moduleResolution: 'Bundler' } }],
    // Nest 12 is ESM only, and Jest on Node 20 cannot require ESM.
    '\\.js$': ['@swc/jest', { module: { type: 'commonjs' }, jsc: { target: 'es2022' } }],
  },
  transformIgnorePatterns: ['/node_modules/(?!@nestjs/)', '<rootDir>/dist/'],
};
