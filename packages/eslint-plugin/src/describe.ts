import type { Finding, Position, Remedy } from '@debash/engine';
import type { Rule } from 'eslint';

type Fix = Extract<Remedy, { kind: 'fix' }>;

/** Findings as ESLint takes them, by rule. */
export function describeFindings(findings: Finding[], text: string): Map<string, Rule.ReportDescriptor[]> {
  const reports = new Map<string, Rule.ReportDescriptor[]>(findings.map(({ rule }) => [rule, []]));
  const autofixes = autofixesFor(findings, text);
  for (const finding of findings) {
    const { rule, start, end } = finding;
    const remedy = finding.remedy();
    const autofix = autofixes.get(finding);
    const suggestion = remedy.kind === 'fix' && remedy.tier !== 'safe' ? merge(remedy, text) : undefined;
    reports.get(rule)?.push({
      message: finding.message + hintFor(remedy),
      loc: { start: locationOf(start), end: locationOf(end) },
      ...(autofix && { fix: () => autofix }),
      ...(suggestion && remedy.kind === 'fix' && { suggest: [{ desc: labelOf(remedy), fix: () => suggestion }] }),
    });
  }
  return reports;
}

/**
 * ESLint applies all fixes that do not overlap at once. Each of several calls would leave the import to the others,
 * so the last call of each function is stretched to overlap the one before it: it waits a pass, and removes the import.
 */
function autofixesFor(findings: Finding[], text: string): Map<Finding, Rule.Fix> {
  const fixes = new Map<Finding, Rule.Fix>();
  const byCallee = new Map<string, Rule.Fix[]>();
  for (const finding of findings) {
    const remedy = finding.remedy();
    const fix = remedy.kind === 'fix' && remedy.tier === 'safe' ? merge(remedy, text) : undefined;
    if (!fix || remedy.kind !== 'fix') continue;
    fixes.set(finding, fix);
    const group = byCallee.get(remedy.callee) ?? [];
    byCallee.set(remedy.callee, group);
    group.push(fix);
  }
  for (const group of byCallee.values()) {
    const end = group.reduce((latest, { range }) => Math.max(latest, range[1]), 0);
    const start = group.findLast(({ range }) => range[1] < end)?.range[0] ?? end;
    for (const fix of group.filter(({ range }) => range[1] === end && start < range[0])) {
      fix.text = text.slice(start, fix.range[0]) + fix.text;
      fix.range = [start, end];
    }
  }
  return fixes;
}

/** An editor can neither add the runtime nor edit other files, so the message names the command that can. */
function hintFor(remedy: Remedy): string {
  if (remedy.kind === 'fix' || remedy.tierByCommand === undefined) return '';
  const others = remedy.together?.missing.length ?? 0;
  const company = others === 0 ? '' : `, together with ${others} other file${others === 1 ? '' : 's'}`;
  return ` \`npx debash --fix${remedy.tierByCommand === 'unsafe' ? ' --unsafe' : ''}\` can rewrite it${company}.`;
}

function merge(remedy: Fix, text: string): Rule.Fix | undefined {
  const edits = editsOf(remedy).toSorted((left, right) => left.start - right.start || left.end - right.end);
  const [first] = edits;
  const last = edits.at(-1);
  if (!first || !last) return undefined;
  const pieces = edits.map((edit, at) => text.slice(edits[at - 1]?.end ?? edit.start, edit.start) + edit.text);
  return { range: [first.start, last.end], text: pieces.join('') };
}

/** A fix that cannot be laid out is not offered; the finding still stands. */
function editsOf(remedy: Fix): ReturnType<Fix['edits']> {
  try {
    return remedy.edits();
  } catch {
    return [];
  }
}

function labelOf({ tier, title, changes }: Fix): string {
  return [`${title}${tier === 'unsafe' ? ' (unsafe)' : ''}.`, ...changes].join(' ');
}

function locationOf({ line, column }: Position): { line: number; column: number } {
  return { line, column: column - 1 };
}
