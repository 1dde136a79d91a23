import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default defineConfig(
  // Fixtures are data: programs with the faults that debash reports.
  globalIgnores(['**/dist/', 'coverage/', '.cache/', 'fixtures/']),
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.test.ts', '**/test/**'], languageOptions: { globals: globals.jest } },
  // The runtime is ES2018, where a `catch` must name its error.
  {
    files: ['packages/runtime/src/**'],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { caughtErrorsIgnorePattern: '^_$' }] },
  },
);
