import { type Config, defaultConfig, loadConfig, RULES, selectRules } from '@debash/engine';
import type { Linter } from 'eslint';
import { name as packageName, version } from '../../../package.json';
import type { DebashPlugin } from './plugin-type.ts';
import { createRule } from './rule.ts';

const meta: DebashPlugin['meta'] = { name: packageName, version, namespace: 'debash' };

const rules: DebashPlugin['rules'] = Object.fromEntries(RULES.map((info) => [info.name, createRule(info)]));

const configs: DebashPlugin['configs'] = {
  get recommended() {
    return presetFor('recommended');
  },
  get strict() {
    return presetFor('strict');
  },
};

const plugin: DebashPlugin = { meta, rules, configs };
export default plugin;

/** Only a preset can give a rule its severity, so this is where the config file's severities come in. */
function presetFor(name: 'recommended' | 'strict'): Linter.Config {
  const selected = selectRules(configOrDefault(process.cwd()), { strict: name === 'strict' });
  return {
    name: `debash/${name}`,
    plugins: { debash: plugin },
    rules: Object.fromEntries([...selected].map(([rule, severity]) => [`debash/${rule}`, severity])),
  };
}

/** A broken config is reported on the files that it governs, where the user will see it. */
function configOrDefault(directory: string): Config {
  try {
    return loadConfig(directory);
  } catch {
    return defaultConfig(directory);
  }
}
