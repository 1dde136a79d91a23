import {
  type CallSite,
  contains,
  enclosingFunction,
  type Interpolation,
  interpolationsOf,
  type Text,
} from '@debash/analysis';
import type { Check, Fix, Report } from '../rule.ts';
import { joinsArguments, rangeOfNode } from '../shared/call.ts';
import { code, DEP0190, listed } from '../shared/wording.ts';

const QUOTERS = ['shellQuote', 'shellEscape', 'shellJoin'];

export const check: Check = ({ site, fixFor }) => {
  const reports = interpolationsOf(site).map((interpolation) => {
    const { node } = interpolation.value;
    const warning = joinsArguments(site) ? ` ${DEP0190}` : '';
    const remedy = advice(interpolation, site, fixFor(node));
    const message = `${code(node.getText())} ${consequence(interpolation, site)}. ${remedy}${warning}`;
    return { range: rangeOfNode(placeOf(interpolation, site)), node, message };
  });
  const lineOf = ({ range }: Report) => site.node.getSourceFile().getLineAndCharacterOfPosition(range.start).line;
  // What another function writes into the command is reported at the call, and once.
  const placed = [...new Map(reports.map((report) => [`${report.range.start} ${report.range.end}`, report])).values()];
  // One fix serves each use of a value, so a line does not say the same thing twice.
  const isRepeat = (report: Report, at: number) =>
    placed.slice(0, at).some((earlier) => earlier.message === report.message && lineOf(earlier) === lineOf(report));
  return placed.filter((report, at) => !isRepeat(report, at));
};

/** The value itself, unless it is written in another function or file, where it may serve other calls too. */
function placeOf({ value, uses }: Interpolation, site: CallSite) {
  const isNear = ({ node, kind, inWrapper }: Text) => {
    const scope = enclosingFunction(node) ?? node.getSourceFile();
    const isInReach = contains(scope, site.node) || contains(enclosingFunction(site.node) ?? site.node, node);
    return (
      !inWrapper &&
      (kind !== 'concatenation' || node === value.node) &&
      node.getSourceFile() === site.node.getSourceFile() &&
      isInReach
    );
  };
  const path = uses[0]?.hole.path ?? [];
  return path.slice(0, path.indexOf(value) + 1).findLast(isNear)?.node ?? site.commandNodes.at(-1) ?? site.node;
}

/** The program that takes the value to a shell which is not the call's own. */
function readerOf({ uses }: Interpolation, { shell }: CallSite): string | undefined {
  const [{ line, inner } = {}] = uses;
  return inner?.script.reader ?? line?.reader ?? (shell.kind === 'posix' ? shell.launcher : undefined);
}

function consequence(interpolation: Interpolation, site: CallSite): string {
  const { uses, whole } = interpolation;
  const { via, api } = site;
  const [{ hole, place, inner } = {}] = uses;
  const reader = readerOf(interpolation, site);
  const own = uses.every(({ line }) => line.windows) ? 'the Windows shell' : 'the shell';
  const shell = reader === undefined ? own : `the shell behind ${code(reader)}`;
  const path = [...via.map(({ name }) => name), ...(via.at(-1)?.declaration ? [api.name || api.module] : [])];
  const route = via.length > 0 ? ` (through ${path.map(code).join(' → ')})` : '';
  if (whole) return `is run by ${shell} as a whole command${route}, whatever it holds`;
  const isEscaped = hole?.leaf.safety === 'escaped';
  if (inner && isEscaped)
    return `is escaped for one shell${route}, and ${code(inner.script.reader)} takes it to another`;
  if (inner) return `is read by two shells${route}: this one, and the one behind ${code(inner.script.reader)}`;
  if (isEscaped) return `is quoted twice${route}, and the outer quotes undo the inner ones`;
  const quoting = place?.part.quoting;
  if (quoting === 'single') return `reaches ${shell}${route}, where a \`'\` in it ends the quotes`;
  const isDoubleQuoted = quoting === 'double' || hole?.leaf.protects?.exactly === false;
  if (isDoubleQuoted) return `reaches ${shell}${route}, which runs \`$(…)\` even between double quotes`;
  return `reaches ${shell} unescaped${route}, so a space splits it and \`&\` starts another command`;
}

/** What the fix does, or else what a person can do. */
function advice(interpolation: Interpolation, site: CallSite, fix: Fix | undefined): string {
  const { uses, whole } = interpolation;
  const quoters = QUOTERS.filter((name) => fix?.uses.includes(name));
  if (quoters.length > 0) return `Quote it with ${listed(quoters.map(code))}.`;
  if (fix) return 'Pass it as an argument.';
  const safety = uses[0]?.hole.leaf.safety;
  if (whole) return 'Name the program, and pass values as its arguments.';
  if (uses[0]?.inner) return 'Escape it once for each shell.';
  if (readerOf(interpolation, site)) return 'Quote it with `shellEscape`.';
  if (safety === 'escaped') return 'Remove the quotes around it.';
  if (safety === 'sanitised')
    return 'Pass it as an argument, or list the function that escapes it under `escapers` in the config.';
  return site.via.length > 0 ? 'Quote it with `shellQuote`.' : 'Pass it as an argument.';
}
