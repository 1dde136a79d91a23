import type { CallSite } from '@debash/analysis';
import type { Rewrite, Target } from '@debash/codemod';
import { type Fix, type Report, type Rule, RULE_TABLE } from '@debash/rules';
import { isDeclined, type Outcome } from '@debash/translate';
import type { Severity } from './config/config.ts';
import type { Directives } from './source/directives.ts';

/** A rule's report on a call. Offsets are those of the script. */
export interface Fault extends Report {
  site: CallSite;
  rule: string;
  severity: Severity;
  /** An `eslint-disable` comment covers it. */
  suppressed: boolean;
}

export interface RuleRun {
  rules: ReadonlyMap<string, Severity>;
  directives: Directives;
  needsShell(site: CallSite, reported: ReadonlySet<string>): boolean;
  rewriteFor(site: CallSite, target: Target): Outcome<Rewrite>;
  onCrash(rule: string, site: CallSite, error: unknown): void;
}

const GUESSED = 'no config defines the alias that leads to the function, so its file is only a guess';

export function runRules(sites: readonly CallSite[], run: RuleRun): Fault[] {
  const { rules, directives, needsShell, rewriteFor, onCrash } = run;
  const enabled = RULE_TABLE.flatMap((rule) => {
    const severity = directives.severities.get(rule.name) ?? rules.get(rule.name) ?? 'off';
    return severity === 'off' ? [] : [{ rule, severity }];
  });
  const strict = RULE_TABLE.every((rule) => rule.recommended || enabled.some((each) => each.rule === rule));
  const fixFor = (site: CallSite, target: Target): Fix | undefined => {
    try {
      const rewrite = site.guessed ? undefined : rewriteFor(site, target);
      return !rewrite || isDeclined(rewrite) ? undefined : { uses: rewrite.imports.map(({ of }) => of.name) };
    } catch {
      // The finding stands without its fix, and its remedy tells of the crash.
      return undefined;
    }
  };
  const check = (rule: Rule, site: CallSite, reported: ReadonlySet<string>) => {
    try {
      return rule.load().check({
        site,
        strict,
        needsShell: () => needsShell(site, reported),
        fixFor: (node) => fixFor(site, { rule: rule.name, node }),
      });
    } catch (error) {
      onCrash(rule.name, site, error);
      return [];
    }
  };

  const faults: Fault[] = [];
  for (const site of sites) {
    const reported = new Set<string>();
    for (const { rule, severity } of enabled) {
      for (const report of check(rule, site, reported)) {
        const suppressed = directives.disablingAt(rule.name, report.range.start) !== undefined;
        faults.push({
          ...report,
          ...(site.guessed && { declined: GUESSED }),
          site,
          rule: rule.name,
          severity,
          suppressed,
        });
        reported.add(rule.name);
      }
    }
  }
  return faults.sort((left, right) => left.range.start - right.range.start);
}
