import { append, type CallSite, memoize } from '@debash/analysis';
import { type FilePart, partsOf, type Rewrite } from '@debash/codemod';
import { decline, isDeclined, type Outcome, RUNTIME } from '@debash/translate';
import { ts } from 'ts-morph';
import { messageOf } from './config/json.ts';
import type { Remedy } from './report.ts';
import type { Fault } from './run-rules.ts';
import { needsOtherOptions } from './runtime-copy/option-use.ts';
import { OLDEST_NODE, oldestNodeFor } from './runtime-copy/parts.ts';
import type { Workbench, Workpiece } from './workbench.ts';

type Declined = Extract<Remedy, { kind: 'declined' }>;

/** The rewrites of one version of a file. Nothing is worked out until it is asked for. */
export interface Remedies {
  rewriteFor(fault: Fault): Outcome<Rewrite>;
  remedyFor(fault: Fault): Remedy;
}

const MOST_NAMES = 3;

export function remediesFor(file: Workpiece, faults: Fault[], bench: Workbench): Remedies {
  const { unsafe = false, runtimeMode } = bench.options;
  const suppressed = new Map<CallSite, Fault[]>();
  for (const fault of faults) if (fault.suppressed) append(suppressed, fault.site, fault);
  const ask = (outlook: 'actual' | 'ideal', { site, rule, node }: Fault) =>
    file.fixer(outlook).rewriteFor(site, { rule, node }, { unsafe });

  function rewriteFor(fault: Fault): Rewrite | Declined {
    if (file.unit.syntaxErrors.length > 0) return decline('the file has a syntax error');
    if (fault.declined !== undefined) return decline(fault.declined);
    try {
      const rewrite = ask('actual', fault);
      const obstacle = isDeclined(rewrite) ? undefined : obstaclesOn(bench)(rewrite);
      if (!isDeclined(rewrite) && obstacle !== 'runtime') return obstacle ?? unlessSuppressed(rewrite, fault.site);
      const possible = ask('ideal', fault);
      if (isDeclined(possible)) return decline(possible.reason);
      const { node } = file.context('actual');
      const needed = Math.max(
        ...possible.imports.map(({ of }) => (of.module === RUNTIME ? oldestNodeFor(of.name) : 0)),
      );
      if (needed > Math.max(node, OLDEST_NODE))
        return decline(`the rewrite needs Node ${needed}, and the package allows Node ${node}`);
      if (runtimeMode === 'never') return decline('the rewrite needs debash’s runtime, which is set to `never`');
      return { ...decline(file.runtime().whyNotMore), tierByCommand: possible.tier };
    } catch (error) {
      return decline(`debash failed while working out the rewrite (${messageOf(error)})`);
    }
  }

  function unlessSuppressed(rewrite: Rewrite, site: CallSite): Outcome<Rewrite> {
    const own = partsOf(rewrite).find(({ source }) => source === file.unit.ast);
    const kept = suppressed
      .get(site)
      ?.find((other) => (own && touches(own, other)) || (!other.declined && ask('actual', other) === rewrite));
    return kept ? decline(`it would also change code for which a comment turns off \`debash/${kept.rule}\``) : rewrite;
  }

  function remedyFor(fault: Fault): Remedy {
    const rewrite = rewriteFor(fault);
    if (rewrite.kind === 'declined') return rewrite;
    const { tier, title, changes, obstacles, source, elsewhere = [] } = rewrite;
    const isLocal = source === file.unit.ast && elsewhere.length === 0;
    const edits = () => (isLocal ? file.editsFor([rewrite]) : []);
    return { kind: 'fix', tier, title, changes, obstacles, callee: calleeName(fault.site), edits };
  }

  return { rewriteFor, remedyFor };
}

/** What keeps a good rewrite from being made in this run. Every caller of a wrapper asks about the same rewrite. */
const obstaclesOn = memoize((bench: Workbench) =>
  memoize((rewrite: Rewrite): 'runtime' | Declined | undefined => {
    const parts = partsOf(rewrite);
    if (parts.some((part) => lacksRuntime(part, bench.holderOf(part)))) return 'runtime';
    if (rewrite.subject === undefined) return undefined;
    const { accessTo, nameOf } = bench.options;
    const paths = parts.map(({ source }) => source.fileName).sort();
    const locked = paths.find((path) => accessTo(path) === 'read-only');
    if (locked) return decline(`${nameOf(locked)} would have to change too, and cannot be written`);
    const missing = paths.filter((path) => accessTo(path) === 'not-given');
    if (missing.length === 0) return undefined;
    const more = missing.length > MOST_NAMES ? ` and ${missing.length - MOST_NAMES} more` : '';
    const names = missing.slice(0, MOST_NAMES).map(nameOf).join(', ') + more;
    const reason = `it changes only together with ${names}, which ${missing.length > 1 ? 'were' : 'was'} not given`;
    return { ...decline(reason), tierByCommand: rewrite.tier, together: { paths, missing } };
  }),
);

function lacksRuntime({ imports, edits }: FilePart, holder: Workpiece): boolean {
  const needed = imports.filter(({ of }) => of.module === RUNTIME);
  if (needed.some(({ of }) => !holder.hasRuntime(of.name))) return true;
  const held = needed.length > 0 ? holder.runtime().options : undefined;
  return held !== undefined && edits.some(({ text }) => needsOtherOptions(held, text));
}

/** A finding on the callee is about how the call is used, which a new name for the callee does not change. */
function touches({ edits }: FilePart, { range, site }: Fault): boolean {
  const callee = calleeOf(site);
  if (callee.pos <= range.start && range.end <= callee.end) return false;
  return edits.some(({ start, end }) => start <= range.end && range.start <= end);
}

function calleeOf({ node }: CallSite): ts.Expression {
  return ts.isTaggedTemplateExpression(node) ? node.tag : node.expression;
}

function calleeName(site: CallSite): string {
  return /[\w$]+/.exec(calleeOf(site).getText())?.[0] ?? '';
}
