import type { Linter, Rule } from 'eslint';

export interface DebashPlugin {
  meta: { name: string; version: string; namespace: string };
  rules: Record<string, Rule.RuleModule>;
  configs: { readonly recommended: Linter.Config; readonly strict: Linter.Config };
}
