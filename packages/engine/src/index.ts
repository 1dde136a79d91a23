export { nearest } from '@debash/rules';
export { type Config, CONFIG_FILE, ConfigError, defaultConfig, RUNTIME_MODES, type Severity } from './config/config.ts';
export { isIgnored } from './config/ignores.ts';
export { isRecord, messageOf, parseLenientJson, readSettings, readSettingsText } from './config/json.ts';
export { loadConfig, readConfig } from './config/load.ts';
export { selectRules } from './config/select-rules.ts';
export { createEngine } from './engine.ts';
export { ancestorsOf, findUp } from './find-up.ts';
export { platformOf } from './platform.ts';
export type * from './report.ts';
export { describeUnknownRule, findRule, pageOf, type RuleInfo, RULES } from './rule-list.ts';
export { isRuntimeCopy } from './runtime-copy/names.ts';
export type { CopyPlan, PlannedCopy } from './runtime-copy/plan.ts';
export { findTsconfig, isInside } from './runtime-copy/tsconfig.ts';
export { presentRuntime } from './runtime-location.ts';

/* eslint-disable @typescript-eslint/no-require-imports -- These load the parsers, which only some runs need. */
export const formatNewFile: typeof import('./style/style.ts').formatNewFile = (...file) =>
  require('./style/style.ts').formatNewFile(...file);

export const betterServedByCopy: typeof import('./runtime-copy/sharing.ts').betterServedByCopy = (files) =>
  require('./runtime-copy/sharing.ts').betterServedByCopy(files);

export const runtimeAsSource: typeof import('./runtime-copy/as-source.ts').runtimeAsSource = (...wanted) =>
  require('./runtime-copy/as-source.ts').runtimeAsSource(...wanted);
/* eslint-enable @typescript-eslint/no-require-imports */

/** Loads the parsers. */
export function loadCopyPlanner(): typeof import('./runtime-copy/plan.ts') {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Only a file that runs commands needs them.
  return require('./runtime-copy/plan.ts');
}

/** Loads the parser. */
export const findIdleComments: typeof import('./source/idle-comments.ts').idleCommentsIn = (...file) =>
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Only one flag asks for it.
  require('./source/idle-comments.ts').idleCommentsIn(...file);
