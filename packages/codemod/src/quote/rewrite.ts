import { type CallSite, type Interpolation, interpolationsOf, leavesOf, placeOfValue, wrapped } from '@debash/analysis';
import type { HolePlace } from '@debash/shell';
import {
  build,
  type Change,
  decline,
  type Expression,
  isDeclined,
  mapAll,
  type Outcome,
  tierOf,
} from '@debash/translate';
import { ts } from 'ts-morph';
import { Editor, userCode } from '../file/editor.ts';
import type { File } from '../file/file.ts';
import type { Rewrite } from '../rewrite.ts';
import { judge, labelOf, unprotected } from '../values/judge.ts';
import { textCode } from '../values/slots.ts';
import { isPrinted, otherUseOf } from './flow.ts';
import { replaceStretch, stretchAround } from './stretch.ts';

/** The edit that quotes one value. Values between the same quotes have the same `key`. */
interface Quoting {
  kind: 'quoting';
  key: number;
  changes: Change[];
  write(editor: Editor): void;
}

/** Quotes a call's values where the shell has to stay. All that need no guess share one rewrite. */
export function quoteValues(site: CallSite, file: File): { rewriteFor(value: ts.Node): Outcome<Rewrite> } {
  const quotings = new Map(interpolationsOf(site).map((each) => [each.value.node, quotingOf(each, site, file)]));
  const rewrites = new Map<boolean, Outcome<Rewrite>>();

  function rewriteOf(unsafe: boolean): Outcome<Rewrite> {
    const chosen = [...quotings.values()].flatMap((each) =>
      isDeclined(each) || (isUnsafe(each) && !unsafe) ? [] : [each],
    );
    const editor = new Editor(file, site.node);
    for (const quoting of new Map(chosen.map((each) => [each.key, each])).values()) quoting.write(editor);
    if (editor.lostComments().length > 0)
      return decline('a comment inside the command would be lost; move it above the call');
    return editor.finish(
      `Quote ${chosen.length > 1 ? 'the values' : 'the value'} for the shell`,
      chosen.flatMap(({ changes }) => changes),
    );
  }

  return {
    rewriteFor(value) {
      const quoting = quotings.get(value) ?? decline('the value cannot be found in the command');
      if (isDeclined(quoting)) return quoting;
      const rewrite = rewrites.get(isUnsafe(quoting)) ?? rewriteOf(isUnsafe(quoting));
      rewrites.set(isUnsafe(quoting), rewrite);
      return rewrite;
    },
  };
}

function isUnsafe({ changes }: Quoting): boolean {
  return tierOf(changes) === 'unsafe';
}

function quotingOf(interpolation: Interpolation, site: CallSite, file: File): Outcome<Quoting> {
  const { value, uses } = interpolation;
  const refusal = refusalOf(interpolation, site, file);
  if (refusal !== undefined) return decline(refusal);
  const { shell } = site;
  const quote = build.runtime(shell.kind === 'posix' && shell.chosenBy !== 'default' ? 'shellEscape' : 'shellQuote');
  const each = mapAll(uses, ({ line, place }): Outcome<Quoting> => {
    if (!place)
      return decline(
        line.parsed?.kind === 'parsed'
          ? 'it stands in a shell comment'
          : `the command cannot be read: ${line.parsed?.reason}`,
      );
    if (place.role === 'nested' || place.part.quoting === 'here-document' || /`/.test(line.source.text)) {
      return decline('it stands in a here-document, backquotes or another place where quotes do not protect it');
    }
    if (place.part.quoting === 'none') {
      const own = leavesOf(value).length > 1 ? placeOfValue(line, value) : place;
      return own
        ? quoteBare(interpolation, own, quote)
        : decline('the command cannot be read without the text of this value');
    }
    const stretch = stretchAround(line, place);
    if (isDeclined(stretch)) return stretch;
    const changes: Change[] = isPrinted(interpolation)
      ? [{ tier: 'unsafe', text: 'The program prints this command, which now has other quotes.' }]
      : [];
    return {
      kind: 'quoting',
      key: stretch.opening.at,
      changes,
      write: (editor) => replaceStretch(stretch, build.call(quote, stretch.content), editor),
    };
  });
  if (isDeclined(each)) return each;
  const [first] = each;
  if (!first || each.some(({ key }) => key !== first.key))
    return decline(`\`${labelOf(value)}\` is quoted in some of the commands that it goes into, and not in others`);
  return { ...first, changes: each.flatMap(({ changes }) => changes) };
}

function refusalOf(interpolation: Interpolation, site: CallSite, file: File): string | undefined {
  const { value, uses, whole } = interpolation;
  const windows = uses.find(({ line }) => line.windows)?.line.windows;
  if (windows) return `it is meant for Windows: ${windows}`;
  if (whole) return 'the whole command is a value; name the program, and pass the rest as arguments';
  if (site.shell.kind === 'unknown' && site.shell.explicit)
    return 'which shell runs it, if any, is decided at run time';
  if (site.api.module === 'zx' && uses.every(({ hole }) => hole.leaf.safety !== 'escaped'))
    return 'it is the script of another shell; pass it to that script as an argument';
  if (site.api.module === 'zx') return 'zx quotes each value itself; remove the quotes around it';
  if (value.node.getSourceFile() !== file.ast || value.inWrapper)
    return 'it is written into the command in another file or function; quote it there';
  const isChangedLater = uses.some(({ hole }) =>
    hole.path.some((text) => text.kind === 'concatenation' && text.opaque === 'edit'),
  );
  if (isChangedLater) return 'the command’s text is changed after it is built';
  const shared = otherUseOf(interpolation, site);
  if (shared) return `it reaches the command through \`${labelOf(shared)}\`, which has other uses`;
  const { parent } = wrapped(value.node as ts.Expression);
  const isOperand =
    ts.isTemplateSpan(parent) ||
    ts.isBinaryExpression(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isConditionalExpression(parent);
  const isGiven = ts.isCallExpression(parent) || ts.isVariableDeclaration(parent) || value.kind === 'join';
  const isTested =
    ts.isBinaryExpression(parent) &&
    parent.left === wrapped(value.node as ts.Expression) &&
    parent.operatorToken.kind !== ts.SyntaxKind.PlusToken;
  const isStandIn = uses.some(
    ({ hole }) =>
      hole.path.at(-1) === value &&
      hole.path.slice(0, -1).some((text) => (text.kind === 'join' ? text.list : text.node) === value.node),
  );
  if (isStandIn || isTested || !(isOperand || isGiven))
    return `\`${labelOf(value)}\` may also be text that the shell is meant to read; quote the value where it is set`;
  return undefined;
}

function quoteBare({ value }: Interpolation, place: HolePlace, quote: Expression): Outcome<Quoting> {
  const node = value.node as ts.Expression;
  const replaced = (code: Expression, changes: Change[]): Quoting => {
    const inPlace = (text: string) =>
      code.kind === 'conditional' && !ts.isTemplateSpan(wrapped(node).parent) ? `(${text})` : text;
    return {
      kind: 'quoting',
      key: node.getStart(),
      changes,
      write: (editor) => editor.replace(wrapped(node), inPlace(editor.print(code))),
    };
  };
  const plain = unprotected(value, place);
  if (plain) return replaced(build.call(quote, userCode(plain.value.node as ts.Expression)), plain.changes);
  const verdict = judge(value, place);
  if (isDeclined(verdict)) return verdict;
  if (verdict.kind === 'word') return replaced(build.call(quote, textCode(node)), verdict.changes);
  if (verdict.kind === 'items' && value.kind === 'join') {
    const items = build.method(userCode(value.list), 'map', quote);
    return replaced(value.list === node ? items : build.method(items, 'join', ' '), verdict.changes);
  }
  if (verdict.kind === 'optional' && ts.isIdentifier(node)) {
    const code = textCode(node);
    return replaced(build.conditional(build.binary(code, '===', ''), '', build.call(quote, code)), verdict.changes);
  }
  return decline(`\`${labelOf(value)}\` may hold several words or none; quote each word where it is built`);
}
