import { type CommandLine, isPlainIn, literalsIn, type Piece, type Text, unknownsIn } from '@debash/analysis';
import type { HolePlace } from '@debash/shell';
import { decline, type Expression, type Outcome } from '@debash/translate';
import { ts } from 'ts-morph';
import type { Editor } from '../file/editor.ts';
import { labelOf, unprotected } from '../values/judge.ts';
import { needsItsQuotes } from './guard.ts';

/** A quoted stretch of a command, from its opening quote to its closing one, all within one template or sum. */
export interface Stretch {
  kind: 'stretch';
  /** The literals that hold the two quotes, and the offset in the file at which each is cut. */
  opening: { node: ts.Node; at: number };
  closing: { node: ts.Node; at: number };
  /** What stands between them, without the shell's escapes. */
  parts: (string | Text)[];
  values: Text[];
}

export function stretchAround(line: CommandLine, place: HolePlace): Outcome<Stretch> {
  const { quotes, quoting } = place.part;
  const pieceAt = (offset: number) => line.pieces.find(({ start, end }) => start <= offset && offset < end);
  const [first, last] = quotes ? [pieceAt(quotes.start), pieceAt(quotes.end - 1)] : [];
  const parent = first?.path.at(-2);
  const apart = decline(
    'the quotes around it are not written in one piece of text with it; remove them, and use `shellQuote`',
  );
  if (!quotes || !first || !last || parent?.kind !== 'concatenation' || parent !== last.path.at(-2) || parent.inWrapper)
    return apart;
  const inside = place.word.parts.filter((part) => part.quotes === quotes);
  if (
    (quoting !== 'single' && quoting !== 'double') ||
    inside.some((part) => part.kind !== 'literal' && (part.kind !== 'hole' || part.escaped))
  ) {
    return decline('it shares its quotes with a `$…` of the shell; put it outside them, with `shellQuote`');
  }
  if (needsItsQuotes(line.source.text, quotes))
    return decline(
      'the text beside its quotes would join it if they were left out; use `shellQuote` on a word of its own',
    );
  const cut = ({ leaf, start }: Piece, offset: number) => {
    const at = leaf.kind === 'literal' ? leaf.offsets?.()[offset - start] : undefined;
    return at === undefined ? undefined : { node: leaf.node, at };
  };
  const [opening, closing] = [cut(first, quotes.start), cut(last, quotes.end)];
  const isTemplate = ts.isTemplateExpression(parent.node);
  const isSum =
    ts.isBinaryExpression(parent.node) &&
    [first, last].every(({ leaf }) => ts.isStringLiteralLike(leaf.node) && ts.isBinaryExpression(leaf.node.parent));
  if (!opening || !closing || !(isTemplate || isSum)) return apart;

  const between = parent.parts.slice(
    parent.parts.indexOf(first.path.at(-1) ?? parent) + 1,
    parent.parts.indexOf(last.path.at(-1) ?? parent),
  );
  const plainValues = between.map((text) => unprotected(text, place)?.value ?? text);
  const values = plainValues.filter(({ kind }) => kind !== 'literal');
  const isData = (text: Text) =>
    literalsIn(text).every((each) => isPlainIn(quoting, each)) &&
    unknownsIn(text).every(
      ({ safety, words }) =>
        (safety === 'raw' || safety === 'inert') && (quoting === 'single' || words.by !== 'quotes'),
    );
  const shaped = values.find((text) => !isData(text));
  if (shaped)
    return decline(`\`${labelOf(shaped)}\` brings its own quotes or escapes; pass the plain value to \`shellQuote\``);
  const { text: source } = line.source;
  const written = [
    source.slice(quotes.start + 1, first.end),
    ...plainValues.map((text) => (text.kind === 'literal' ? text.text : text)),
    source.slice(last.start, quotes.end - 1),
  ];
  const unescape = (text: string) => (quoting === 'double' ? text.replace(/\\([$`"\\])|\\\n/g, '$1') : text);
  const parts = written.filter((part) => part !== '').map((part) => (typeof part === 'string' ? unescape(part) : part));
  return { kind: 'stretch', opening, closing, values: between, parts };
}

/** Puts a call in the place of the stretch, and leaves no empty string beside it. */
export function replaceStretch({ opening, closing, values }: Stretch, code: Expression, editor: Editor): void {
  const printed = editor.print(code);
  const dropped = values.map(({ node }) => node);
  const template = opening.node.parent;
  const isWhole = opening.at === template.getStart() + 1 && closing.at === template.end - 1;
  if (ts.isTemplateExpression(template) && isWhole && !ts.isTaggedTemplateExpression(template.parent))
    return editor.edit({ start: template.getStart(), end: template.end, text: printed }, ...dropped);
  if (!ts.isStringLiteralLike(opening.node))
    return editor.edit({ start: opening.at, end: closing.at, text: `\${${printed}}` }, ...dropped);
  const mark = ({ node }: Stretch['opening']) => editor.file.text.charAt(node.end - 1);
  const startsLiteral = opening.at === opening.node.getStart() + 1;
  const endsLiteral = closing.at === closing.node.end - 1;
  const text = `${startsLiteral ? '' : `${mark(opening)} + `}${printed}${endsLiteral ? '' : ` + ${mark(closing)}`}`;
  editor.edit({ start: opening.at - Number(startsLiteral), end: closing.at + Number(endsLiteral), text }, ...dropped);
}
