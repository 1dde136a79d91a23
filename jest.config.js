export default {
  roots: ['<rootDir>/packages', '<rootDir>/rules', '<rootDir>/scripts'],
  testMatch: ['**/*.test.ts'],
  modulePathIgnorePatterns: ['/dist/'],
  moduleNameMapper: { '^@debash/runtime$': '<rootDir>/packages/runtime/src/index.ts' },
  // unbash comes as ES modules only.
  transformIgnorePatterns: ['/node_modules/(?!unbash/)'],
  transform: {
    '\\.ts$|/unbash/.+\\.js$': ['@swc/jest', { jsc: { target: 'es2022', parser: { syntax: 'typescript' } } }],
  },
  // Most tests wait for a child process, so no core needs to be kept free.
  maxWorkers: '100%',
  testTimeout: 120_000,
};
