import type { FixedFile } from './report.ts';

export { nearest } from '@debash/rules';
export { type Config, CONFIG_FILE, ConfigError, defaultConfig, RUNTIME_MODES, type Severity } from './config/config.ts';
export { isIgnored } from './config/ignores.ts';
export { isRecord, messageOf, parseLenientJson, readSettings, readSettingsText } from './config/json.ts';
export { loadConfig, readConfig } from './config/load.ts';
export { selectRules } from './config/select-rules.ts';
export { createEngine } from './engine.ts';
export { ancestorsOf, findUp } from './find-up.ts';
export type * from './report.ts';
export { describeUnknownRule, findRule, pageOf, type RuleInfo, RULES } from './rule-list.ts';
export { isRuntimeCopy } from './runtime-copy/names.ts';
export type { CopyPlan, PlannedCopy } from './runtime-copy/plan.ts';
export { findTsconfig, isInside } from './runtime-copy/tsconfig.ts';
export { presentRuntime } from './runtime-location.ts';

/** Lays out a whole file that is to be written at `path`, as the project's Prettier would if it has one. */
export function formatNewFile(path: string, text: string): string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- It loads the parsers.
  const style: typeof import('./style/style.ts') = require('./style/style.ts');
  return style.formatNewFile(path, text);
}

/** Of the fixed files that were given helpers of their own, those that should import them after all. */
export function betterServedByCopy(files: readonly FixedFile[]): string[] {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- It loads the parsers.
  const sharing: typeof import('./runtime-copy/sharing.ts') = require('./runtime-copy/sharing.ts');
  return sharing.betterServedByCopy(files);
}

/** Loads the parsers. */
export function loadCopyPlanner(): typeof import('./runtime-copy/plan.ts') {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Only a file that runs commands needs them.
  return require('./runtime-copy/plan.ts');
}

/** Loads the parser. */
export const findIdleComments: typeof import('./source/idle-comments.ts').idleCommentsIn = (...file) =>
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Only one flag asks for it.
  require('./source/idle-comments.ts').idleCommentsIn(...file);
