export { nearest } from '@debash/rules';
export { type Config, CONFIG_FILE, ConfigError, defaultConfig, type Severity } from './config/config.ts';
export { isIgnored } from './config/ignores.ts';
export { loadConfig, readConfig } from './config/load.ts';
export { type RuleChoice, selectRules } from './config/select-rules.ts';
export { createEngine, type EngineOptions } from './engine.ts';
export type * from './report.ts';
export { describeUnknownRule, findRule, type RuleInfo, RULES } from './rule-list.ts';
