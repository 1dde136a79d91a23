import type { CallSite } from '@debash/analysis';
import { createFixer, type Edit, type FileContext, type Rewrite } from '@debash/codemod';
import { decline, isDeclined, type Outcome, RUNTIME } from '@debash/translate';
import { ts } from 'ts-morph';
import type { OpenFile } from './check-file.ts';
import { messageOf } from './config/json.ts';
import { once } from './once.ts';
import { platformOf } from './platform.ts';
import type { LintOptions, Remedy, RuntimeAccess } from './report.ts';
import type { Fault } from './run-rules.ts';
import { moduleFormatOf } from './source/module-format.ts';
import { styleFor } from './style/style.ts';

/** The rewrites of one version of a file. Nothing is worked out until it is asked for. */
export interface Remedies {
  rewriteFor(fault: Fault): Outcome<Rewrite>;
  /** With their imports, and with the offsets of the file. */
  editsFor(rewrites: Rewrite[]): Edit[];
  remedyFor(fault: Fault): Remedy;
}

type Fixer = ReturnType<typeof createFixer>;

interface Fixers {
  runtime(): RuntimeAccess;
  /** With the runtime that the file can really import. */
  actual(): Fixer;
  /** As if the whole runtime were there. */
  ideal(): Fixer;
}

export function fixersFor({ path, unit, script }: OpenFile, options: LintOptions): Fixers {
  const shape = once(() => ({
    format: moduleFormatOf(path, unit.ast),
    style: styleFor(path),
    embedded: script.embedded,
    runtime: options.runtimeMode,
    ...platformOf(path),
    neighbours: { open: () => decline('it would change another file'), objectionTo: () => undefined },
  }));
  const runtime = once(() => options.runtime(shape().format));
  const fixerWith = (runtimeSpecifier: string | undefined, runtimeExports?: FileContext['runtimeExports']) =>
    createFixer(unit, { ...shape(), runtimeSpecifier, runtimeExports });
  const actual = once(() => fixerWith(runtime().specifier, runtime().exports));
  const ideal = once(() => (isWhole(runtime()) ? actual() : fixerWith(RUNTIME)));
  return { runtime, actual, ideal };
}

export function remediesFor(
  file: OpenFile,
  faults: Fault[],
  fixers: Fixers,
  { unsafe = false }: LintOptions,
): Remedies {
  const suppressed = new Map<CallSite, Fault[]>();
  for (const fault of faults) {
    if (fault.suppressed) suppressed.set(fault.site, [...(suppressed.get(fault.site) ?? []), fault]);
  }
  const ask = (fixer: Fixer, { site, rule, node }: Fault) => fixer.rewriteFor(site, { rule, node }, { unsafe });

  function rewriteFor(fault: Fault): Rewrite | Extract<Remedy, { kind: 'declined' }> {
    if (file.unit.syntaxErrors.length > 0) return decline('the file has a syntax error');
    if (fault.declined !== undefined) return decline(fault.declined);
    try {
      const runtime = fixers.runtime();
      const rewrite = ask(fixers.actual(), fault);
      if (!isDeclined(rewrite) && !lacksExport(runtime, rewrite)) return unlessSuppressed(rewrite, fault.site);
      const possible = ask(fixers.ideal(), fault);
      if (isDeclined(possible)) return decline(possible.reason);
      return { ...decline(runtime.whyNotMore), tierWithRuntime: possible.tier };
    } catch (error) {
      return decline(`debash failed while working out the rewrite (${messageOf(error)})`);
    }
  }

  function unlessSuppressed(rewrite: Rewrite, site: CallSite): Outcome<Rewrite> {
    const kept = suppressed
      .get(site)
      ?.find((other) => touches(rewrite, other) || (!other.declined && ask(fixers.actual(), other) === rewrite));
    return kept ? decline(`it would also change code for which a comment turns off \`debash/${kept.rule}\``) : rewrite;
  }

  function editsFor(rewrites: Rewrite[]): Edit[] {
    const { offset, blocks } = file.script;
    const edits = fixers
      .actual()
      .editsFor(rewrites)
      .map(({ start, end, text }) => ({ start: start + offset, end: end + offset, text }));
    const inCode = (edit: Edit) => blocks.some(({ start, end }) => start <= edit.start && edit.end <= end);
    if (!edits.every(inCode)) throw new Error('it would change the markup around the script');
    return edits;
  }

  function remedyFor(fault: Fault): Remedy {
    const rewrite = rewriteFor(fault);
    if (rewrite.kind === 'declined') return rewrite;
    const { tier, title, changes } = rewrite;
    return { kind: 'fix', tier, title, changes, callee: calleeName(fault.site), edits: () => editsFor([rewrite]) };
  }

  return { rewriteFor, editsFor, remedyFor };
}

function isWhole({ specifier, exports }: RuntimeAccess): boolean {
  return specifier !== undefined && exports === undefined;
}

function lacksExport({ exports }: RuntimeAccess, { imports }: Rewrite): boolean {
  return imports.some(({ of }) => of.module === RUNTIME && exports?.has(of.name) === false);
}

/** A finding on the callee is about how the call is used, which a new name for the callee does not change. */
function touches({ edits }: Rewrite, { range, site }: Fault): boolean {
  const callee = calleeOf(site);
  if (callee.pos <= range.start && range.end <= callee.end) return false;
  return edits.some(({ start, end }) => start <= range.end && range.start <= end);
}

function calleeOf({ node }: CallSite): ts.Expression {
  return ts.isCallExpression(node) ? node.expression : node.tag;
}

function calleeName(site: CallSite): string {
  return /[\w$]+/.exec(calleeOf(site).getText())?.[0] ?? '';
}
