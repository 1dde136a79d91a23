/* eslint-disable @typescript-eslint/no-require-imports -- A check needs the parsers, so it is loaded on first use. */
import type { Check } from './rule.ts';

export { nearest } from './nearest.ts';
export type * from './rule.ts';

export interface Rule {
  name: string;
  description: string;
  /** Whether it is on without `--strict`. */
  recommended: boolean;
  fixable: boolean;
  load(): { check: Check };
}

/** In the order in which they run: `no-needless-shell` leaves a call to the fix of a rule before it. */
export const RULE_TABLE: readonly Rule[] = [
  {
    name: 'no-unescaped-interpolation',
    description: 'Disallow values that may hold shell syntax in a shell command',
    recommended: true,
    fixable: true,
    load: () => require('./no-unescaped-interpolation/rule.ts'),
  },
  {
    name: 'no-unchecked-status',
    description: 'Require that the exit status of a command is read',
    recommended: true,
    fixable: true,
    load: () => require('./no-unchecked-status/rule.ts'),
  },
  {
    name: 'no-masked-failure',
    description: 'Disallow pipelines, substitutions and `a; b` that hide a failure',
    recommended: true,
    fixable: true,
    load: () => require('./no-masked-failure/rule.ts'),
  },
  {
    name: 'prefer-array-methods',
    description: 'Prefer Array methods to pipeline stages that only filter text',
    recommended: true,
    fixable: true,
    load: () => require('./prefer-array-methods/rule.ts'),
  },
  {
    name: 'prefer-native-api',
    description: 'Prefer Node’s own APIs to commands that do the same',
    recommended: true,
    fixable: true,
    load: () => require('./prefer-native-api/rule.ts'),
  },
  {
    name: 'no-bashism',
    description: 'Disallow Bash syntax in commands that `/bin/sh` runs',
    recommended: true,
    fixable: true,
    load: () => require('./no-bashism/rule.ts'),
  },
  {
    name: 'no-invalid-command',
    description: 'Disallow commands that do not parse, misspelt options, and shell syntax where there is no shell',
    recommended: true,
    fixable: false,
    load: () => require('./no-invalid-command/rule.ts'),
  },
  {
    name: 'no-undrained-stream',
    description: 'Require that a child’s piped output is read',
    recommended: true,
    fixable: true,
    load: () => require('./no-undrained-stream/rule.ts'),
  },
  {
    name: 'no-needless-shell',
    description: 'Disallow a shell where the command could run without one',
    recommended: false,
    fixable: true,
    load: () => require('./no-needless-shell/rule.ts'),
  },
];
