import { describeUnknownRule, findRule, RULES } from '../rule-list.ts';
import { type Config, ConfigError, type Severity } from './config.ts';

export interface RuleChoice {
  strict?: boolean | undefined;
  /** If any are named, exactly these run, even where the config turns them off. */
  only?: readonly string[] | undefined;
}

/** The enabled rules with their severities. */
export function selectRules(config: Config, { strict = false, only = [] }: RuleChoice = {}): Map<string, Severity> {
  const named = only.map((name) => {
    const rule = findRule(name);
    if (!rule) throw new ConfigError(describeUnknownRule(name));
    return rule;
  });
  const selected = new Map<string, Severity>();
  for (const rule of RULES) {
    const setting = config.rules[rule.name] ?? (rule.recommended || strict ? 'error' : 'off');
    const enabled = named.length > 0 ? named.includes(rule) : setting !== 'off';
    if (enabled) selected.set(rule.name, setting === 'warn' ? 'warn' : 'error');
  }
  return selected;
}
