import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { nearest, RULE_TABLE } from '@debash/rules';
import { findUp } from './find-up.ts';

export interface RuleInfo {
  /** Without the `debash/` prefix. */
  name: string;
  description: string;
  recommended: boolean;
  fixable: boolean;
  /** The rule's page, in the installed package. */
  readonly url: string;
}

export const RULES: readonly RuleInfo[] = RULE_TABLE.map(({ name, description, recommended, fixable }) => ({
  name,
  description,
  recommended,
  fixable,
  get url() {
    const page = join('rules', name, 'README.md');
    return pathToFileURL(findUp(__dirname, page) ?? join(__dirname, '..', page)).href;
  },
}));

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
