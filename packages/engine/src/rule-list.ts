import { join } from 'node:path';
import { nearest, RULE_TABLE } from '@debash/rules';
import { packageFile } from './package-file.ts';

export interface RuleInfo {
  /** Without the `debash/` prefix. */
  name: string;
  description: string;
  recommended: boolean;
  fixable: boolean;
}

export const RULES: readonly RuleInfo[] = RULE_TABLE.map(({ name, description, recommended, fixable }) => ({
  name,
  description,
  recommended,
  fixable,
}));

/** The path of the rule's page, in the installed package. */
export function pageOf({ name }: RuleInfo): string {
  return packageFile(join('rules', name, 'README.md'));
}

/** The rule of that name, with or without `debash/`. */
export function findRule(name: string): RuleInfo | undefined {
  return RULES.find((rule) => rule.name === withoutPrefix(name));
}

export function describeUnknownRule(name: string): string {
  const names = RULES.map((rule) => rule.name);
  const guess = nearest(withoutPrefix(name), names);
  return `there is no rule "${name}". ${guess ? `Did you mean "${guess}"?` : `The rules are ${names.join(', ')}.`}`;
}

function withoutPrefix(name: string): string {
  return name.replace(/^debash\//, '');
}
