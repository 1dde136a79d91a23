import type { HolePlace } from '@debash/shell';
import { ts } from 'ts-morph';
import { cached, memoize } from '../collections.ts';
import type { CallSite } from '../site.ts';
import { dottedName } from '../syntax/nodes.ts';
import type { Text, Unknown } from '../text.ts';
import { nameOf, namesCommand } from '../text/names.ts';
import { isPlainIn, literalsIn } from '../text/query.ts';
import { type CommandLine, linesOf, type Piece } from './lines.ts';

/** A value that is written into a command, and that may hold shell syntax. */
export interface Interpolation {
  /** The largest part of the command around it that is only data: `file`, not the `dir` that `file` was made of. */
  value: Text;
  /** Where it stands, in each line that holds it. */
  uses: { line: CommandLine; hole: Piece<Unknown>; place: HolePlace | undefined }[];
  /** It is the whole command. */
  whole: boolean;
}

export const interpolationsOf = memoize((site: CallSite): Interpolation[] => {
  const found = new Map<ts.Node, Interpolation>();
  for (const line of linesOf(site)) {
    for (const [index, hole] of line.holes.entries()) {
      const place = line.places.get(index);
      if (!isDangerous(hole.leaf, place)) continue;
      const value = valueAround(hole, place?.part.quoting ?? 'none');
      const whole = line.source.text.trim().length === 1;
      if (whole && isMeantAsCommand(hole)) continue;
      cached(found, value.node, () => ({ value, uses: [], whole })).uses.push({ line, hole, place });
    }
  }
  return [...found.values()];
});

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
