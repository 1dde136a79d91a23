import { type CallSite, dependenceOf, type Project } from '@debash/analysis';
import { ts } from 'ts-morph';
import { messageOf } from './config/json.ts';
import { reportIfTooLarge } from './limits.ts';
import { once } from './once.ts';
import { type Remedies, remediesFor } from './remedies.ts';
import type { FileReport, Position, Problem, Remedy, SourceText } from './report.ts';
import { type Fault, runRules } from './run-rules.ts';
import { NO_DIRECTIVES } from './source/directives.ts';
import { locatorFor } from './source/positions.ts';
import type { Workbench, Workpiece } from './workbench.ts';

export interface CheckedFile extends Workpiece {
  faults: Fault[];
  problems: Problem[];
  remedies: Remedies;
  /** Where an offset of the script is in the file. */
  locate(offset: number): Position;
}

/** Gives a bare report for a file that runs no command, or cannot be checked. */
export function checkText({ path, text }: SourceText, project: Project, bench: Workbench): CheckedFile | FileReport {
  try {
    if (!project.mayMatter(path, text)) return { findings: [], problems: [] };
    const tooLarge = reportIfTooLarge(text);
    if (tooLarge) return tooLarge;
    const file = bench.open(path, text);
    return checkFile(file, project.callSites(file.unit), bench);
  } catch (error) {
    return { findings: [], problems: [problemOf(error)] };
  }
}

function problemOf(error: unknown): Problem {
  const isTooDeep = /call stack/i.test(messageOf(error));
  const message = `Not checked: ${isTooDeep ? 'the code is nested too deeply' : `debash failed (${messageOf(error)})`}.`;
  return { kind: isTooDeep ? 'limit' : 'internal', message, at: undefined };
}

function checkFile(file: Workpiece, sites: readonly CallSite[], bench: Workbench): CheckedFile {
  const { text, script, unit } = file;
  const locateInFile = locatorFor(text);
  const locate = (offset: number) => locateInFile(Math.min(offset + script.offset, text.length));
  const problems = unit.syntaxErrors
    .slice(0, 1)
    .map(({ message, start }): Problem => ({ kind: 'syntax', message: `Syntax error: ${message}`, at: locate(start) }));
  const faults = runRules(sites, {
    rules: bench.options.rules,
    directives: sites.length > 0 ? file.directives() : NO_DIRECTIVES,
    needsShell: (site, reported) => file.fixer('ideal').needsShell(site, reported),
    rewriteFor: (site, target) =>
      file.fixer('ideal').rewriteFor(site, target, { unsafe: bench.options.unsafe === true }),
    onCrash(rule, site, error) {
      const message = `debash failed while applying ${rule} to this call (${messageOf(error)}).`;
      problems.push({ kind: 'internal', message, at: locate(site.node.getStart()) });
    },
  });
  return { ...file, faults, problems, locate, remedies: remediesFor(file, faults, bench) };
}

export function reportOn(file: CheckedFile, remedyFor: (fault: Fault) => Remedy = file.remedies.remedyFor): FileReport {
  // Calls that share a constant would each report what is wrong with it.
  const distinct = new Map(file.faults.map((fault) => [`${fault.range.start} ${fault.rule} ${fault.message}`, fault]));
  const findings = [...distinct.values()].map((fault) => ({
    rule: fault.rule,
    severity: fault.severity,
    message: fault.message,
    start: file.locate(fault.range.start),
    end: file.locate(fault.range.end),
    site: { start: file.locate(fault.site.node.getStart()), end: file.locate(fault.site.node.end) },
    call: outlineOf(fault.site),
    suppressed: fault.suppressed,
    mockedBy: () => dependenceOf(fault.site).mock?.test,
    remedy: once(() => remedyFor(fault)),
  }));
  return { findings, problems: file.problems };
}

/** Callbacks and options are left out, so that an edit to them does not make the call another one. */
function outlineOf({ node }: CallSite): string {
  if (!ts.isCallExpression(node)) return node.getText().replace(/\s+/g, ' ');
  const { expression } = node;
  const name = ts.isPropertyAccessExpression(expression) ? expression.name : expression;
  const kept = node.arguments.filter((each) => !ts.isFunctionLike(each) && !ts.isObjectLiteralExpression(each));
  return `${name.getText()}(${kept.map((each) => each.getText()).join(', ')})`.replace(/\s+/g, ' ');
}
