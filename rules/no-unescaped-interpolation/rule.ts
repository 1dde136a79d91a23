import {
  type CallSite,
  contains,
  enclosingFunction,
  type Interpolation,
  interpolationsOf,
  type Text,
} from '@debash/analysis';
import type { Check } from '../rule.ts';
import { rangeOfNode } from '../shared/call.ts';
import { code } from '../shared/wording.ts';

export const check: Check = ({ site }) => {
  const reports = interpolationsOf(site).map((interpolation) => {
    const { node } = interpolation.value;
    const message = `${code(node.getText())} ${consequence(interpolation, site)}. ${advice(interpolation, site)}`;
    return { range: rangeOfNode(placeOf(interpolation, site)), node, message };
  });
  // What another function writes into the command is reported at the call, and once.
  return [...new Map(reports.map((report) => [`${report.range.start} ${report.range.end}`, report])).values()];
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

function consequence({ uses, whole }: Interpolation, { via, api }: CallSite): string {
  const shell = uses.every(({ line }) => line.windows) ? 'the Windows shell' : 'the shell';
  const path = [...via.map(({ name }) => name), ...(via.at(-1)?.declaration ? [api.name || api.module] : [])];
  const route = via.length > 0 ? ` (through ${path.map(code).join(' → ')})` : '';
  if (whole) return `is run by ${shell} as a whole command${route}, whatever it holds`;
  const [{ hole, place } = { hole: undefined, place: undefined }] = uses;
  const quoting = place?.part.quoting;
  if (hole?.leaf.safety === 'escaped') return `is quoted twice${route}, and the outer quotes undo the inner ones`;
  if (quoting === 'single') return `reaches ${shell}${route}, where a \`'\` in it ends the quotes`;
  const isDoubleQuoted = quoting === 'double' || hole?.leaf.protects?.exactly === false;
  if (isDoubleQuoted) return `reaches ${shell}${route}, which runs \`$(…)\` even between double quotes`;
  return `reaches ${shell} unescaped${route}, so a space splits it and \`&\` starts another command`;
}

function advice({ uses, whole }: Interpolation, { via }: CallSite): string {
  const safety = uses[0]?.hole.leaf.safety;
  if (whole) return 'Name the program, and pass values as its arguments.';
  if (safety === 'escaped') return 'Remove the quotes around it.';
  if (safety === 'sanitised')
    return 'Pass it as an argument, or list the function that escapes it under `escapers` in the config.';
  return via.length > 0 ? 'Quote it with `shellQuote`.' : 'Pass it as an argument.';
}
