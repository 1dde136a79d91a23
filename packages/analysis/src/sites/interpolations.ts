import { type InnerPlace, innerPlaceOf, innerSegmentsOf } from '@debash/programs';
import type { Command, HolePlace } from '@debash/shell';
import { ts } from 'ts-morph';
import { cached, memoize } from '../collections.ts';
import type { OwnShell } from '../scan/library.ts';
import type { CallSite } from '../site.ts';
import { dottedName } from '../syntax/nodes.ts';
import type { Text, Unknown } from '../text.ts';
import { nameOf, namesCommand } from '../text/name-signs.ts';
import { isPlainIn, literalsIn, unknownsIn } from '../text/query.ts';
import { textOf } from '../text/text-of.ts';
import { isBenign } from './benign-values.ts';
import { type CommandLine, innerLinesOf, linesOf, type Piece } from './lines.ts';
import { isOwnLocation } from './own-location.ts';

/** A value that is written into a command, and that may hold shell syntax. */
export interface Interpolation {
  /** The largest part of the command around it that is only data: `file`, not the `dir` that `file` was made of. */
  value: Text;
  /** Where it stands, in each line that holds it. */
  uses: Use[];
  /** It is the whole command. */
  whole: boolean;
}

interface Use {
  line: CommandLine;
  hole: Piece<Unknown>;
  place: HolePlace | undefined;
  /** Where it stands once more, if the line passes it on to another shell. */
  inner: InnerPlace | undefined;
}

export const interpolationsOf = memoize((site: CallSite): Interpolation[] => {
  const found = new Map<ts.Node, Interpolation>();
  for (const use of linesOf(site).flatMap((line) => dangersIn(line, site.api.library.shell?.quotes))) {
    const { line, hole, place } = use;
    const value = valueAround(hole, place?.part.quoting ?? 'none');
    const whole = line.source.text.trim().length === 1;
    if (whole && isMeantAsCommand(hole)) continue;
    cached(found, value.node, () => ({ value, uses: [], whole })).uses.push(use);
  }
  return [...found.values()].filter(({ value, uses, whole }) => whole || !isBenign(value, uses.flatMap(quotingsOf)));
});

/** A second shell may see the value without the quotes that the first one took off. */
function quotingsOf({ place, inner }: Use): string[] {
  return [place?.part.quoting ?? 'none', ...(inner ? ['none'] : [])];
}

/** `quotes` is how the library itself quotes each value for this line, if it does. */
function dangersIn(line: CommandLine, quotes?: OwnShell['quotes']): Use[] {
  const plainValueOf = ({ safety, protects, node }: Unknown) =>
    safety !== 'escaped' ? undefined : (protects?.value ?? (quotes ? textOf(node) : undefined));
  const passedOn = new Map<Command, InnerPlace>();
  const own = line.holes.flatMap((hole, index): Use[] => {
    const { leaf } = hole;
    const place = line.places.get(index);
    const inner = place && leaf.safety !== 'inert' && leaf.safety !== 'elsewhere' ? innerPlaceOf(place) : undefined;
    const use = { line, hole, place, inner };
    // A space is all that such a path is likely to hold.
    if (!inner && place?.part.quoting === 'double' && isOwnLocation(leaf)) return [];
    if (isDangerous(leaf, place) && !(leaf.safety === 'escaped' && quotes === 'in-place')) return [use];
    if (!place || !inner) return [];
    if (!plainValueOf(leaf)) return inner.whole || isEscapedTwice(leaf) ? [] : [use];
    passedOn.set(place.command, inner);
    return [];
  });
  // What is escaped for this shell arrives at the next one as it was before.
  const deeper = [...passedOn].flatMap(([command, { script }]) => {
    const parts = (innerSegmentsOf(command) ?? []).map((segment) => {
      if (typeof segment === 'string') return segment;
      const leaf = segment.kind === 'hole' ? line.holes[segment.index]?.leaf : undefined;
      const isOwn = own.some(({ hole }) => hole.leaf === leaf);
      return (leaf && !isOwn && plainValueOf(leaf)) || 'word';
    });
    const node = line.pieces[0]?.leaf.node;
    return node ? innerLinesOf(parts, script.reader, node).flatMap((each) => dangersIn(each)) : [];
  });
  return [...own, ...deeper];
}

/** As in `quote([quote([name])])`. */
function isEscapedTwice({ node }: Unknown): boolean {
  const holdsEscaped = (argument: ts.Expression): boolean =>
    ts.isArrayLiteralExpression(argument)
      ? argument.elements.some(holdsEscaped)
      : unknownsIn(textOf(argument)).some(({ safety }) => safety === 'escaped' || safety === 'sanitised');
  return ts.isCallExpression(node) && node.arguments.some(holdsEscaped);
}

function isDangerous({ safety, safeIn }: Unknown, place: HolePlace | undefined): boolean {
  const quoting = place?.part.quoting;
  // Its own quotes would end, or be text between, the ones around it.
  if (safety === 'escaped') return quoting === 'single' || quoting === 'double';
  return (
    (safety === 'raw' || safety === 'sanitised') &&
    (safeIn === undefined || (place !== undefined && safeIn !== quoting))
  );
}

function valueAround({ path, leaf }: Piece<Unknown>, quoting: string): Text {
  const isPlain = (text: Text) => literalsIn(text).every((each) => isPlainIn(quoting, each));
  const isData = (text: Text) => {
    if (text.kind === 'concatenation' && !text.opaque) return false;
    if (text.kind === 'join') return text.items.every(isPlain) && !text.exact;
    const isCommand = text === path[0] && text.kind !== 'unknown' && literalsIn(text).length > 0;
    return !isCommand && isPlain(text);
  };
  return path.slice(path.findLastIndex((text) => text.inWrapper) + 1).find(isData) ?? leaf;
}

/** A value named as a command, with no sign of coming from outside the program, is code that its author means to run. */
function isMeantAsCommand({ path }: Piece<Unknown>): boolean {
  const isInput = ({ node }: Text) =>
    /^(req|request|ctx|event|body|query|process\.argv)\b/.test(dottedName(node as ts.Expression) ?? '');
  return path.some(({ node }) => namesCommand(nameOf(node))) && !path.some(isInput);
}
