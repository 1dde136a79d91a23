import type { CallSite } from '@debash/analysis';
import { type Report, type Rule, RULE_TABLE } from '@debash/rules';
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
  onCrash(rule: string, site: CallSite, error: unknown): void;
}

const GUESSED = 'no config defines the alias that leads to the function, so its file is only a guess';

export function runRules(sites: readonly CallSite[], { rules, directives, needsShell, onCrash }: RuleRun): Fault[] {
  const enabled = RULE_TABLE.flatMap((rule) => {
    const severity = directives.severities.get(rule.name) ?? rules.get(rule.name) ?? 'off';
    return severity === 'off' ? [] : [{ rule, severity }];
  });
  const check = (rule: Rule, site: CallSite, reported: ReadonlySet<string>) => {
    try {
      return rule.load().check({ site, reported, needsShell: () => needsShell(site, reported) });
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
