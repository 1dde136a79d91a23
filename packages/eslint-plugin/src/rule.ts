import { pathToFileURL } from 'node:url';
import { pageOf, type RuleInfo } from '@debash/engine';
import type { Rule, SourceCode } from 'eslint';
import { describeFindings } from './describe.ts';
import { lintText } from './lint-text.ts';

/** One run of ESLint over one text. Every enabled rule joins it before any is asked for its findings. */
interface Run {
  rules: string[];
  reports?: ReadonlyMap<string, Rule.ReportDescriptor[]>;
}

const runs = new WeakMap<SourceCode, Run>();

export function createRule(info: RuleInfo): Rule.RuleModule {
  const { name, description, recommended, fixable } = info;
  return {
    meta: {
      type: name.startsWith('prefer-') || !recommended ? 'suggestion' : 'problem',
      docs: { description, recommended, url: pathToFileURL(pageOf(info)).href },
      ...(fixable && { fixable: 'code', hasSuggestions: true }),
      schema: [],
    },
    create(context) {
      const { sourceCode } = context;
      const earlier = runs.get(sourceCode);
      const run = earlier && !earlier.reports ? earlier : { rules: [] };
      runs.set(sourceCode, run);
      run.rules.push(name);
      return {
        Program() {
          run.reports ??= reportsFor(context, run.rules);
          for (const report of run.reports.get(name) ?? []) context.report(report);
        },
      };
    },
  };
}

function reportsFor(context: Rule.RuleContext, rules: string[]): Map<string, Rule.ReportDescriptor[]> {
  const { text } = context.sourceCode;
  const { findings, problems } = lintText(context.cwd, context.filename, text, rules);
  const reports = describeFindings(findings, text);
  // A problem belongs to no rule, so the first one tells of it.
  const [first = ''] = rules;
  const notices = problems.map(({ message, at }) => ({
    message,
    loc: { line: at?.line ?? 1, column: (at?.column ?? 1) - 1 },
  }));
  return reports.set(first, [...notices, ...(reports.get(first) ?? [])]);
}
