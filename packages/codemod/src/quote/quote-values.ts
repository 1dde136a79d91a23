import { basename } from 'node:path';
import {
  type CallSite,
  type CommandLine,
  dependenceOf,
  dottedName,
  type Interpolation,
  interpolationsOf,
  isWritten,
  leavesOf,
  literalText,
  mayBeEmpty,
  placeOfValue,
  type Text,
  unwrap,
  wrapped,
} from '@debash/analysis';
import { innerPlaceOf } from '@debash/programs';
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
import { type Guard, guarded, isOpen } from './guard.ts';
import { guardScript, type ScriptValue } from './inner-script.ts';
import { guardAt } from './inner-shell.ts';
import { isPrinted, otherUseOf } from './other-uses.ts';
import { replaceStretch, type Stretch, stretchAround } from './stretch.ts';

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
    return editor.finish(`Quote ${chosen.length > 1 ? 'the values' : 'the value'} for the shell`, [
      ...chosen.flatMap(({ changes }) => changes),
      ...seenByMock(site),
    ]);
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

/** The mock still gets the call, but a test may compare the command's text. */
function seenByMock(site: CallSite): Change[] {
  const { mock } = dependenceOf(site);
  return mock
    ? [{ tier: 'corrective', text: `The mock in ${basename(mock.test)} now sees the command with other quotes.` }]
    : [];
}

function isUnsafe({ changes }: Quoting): boolean {
  return tierOf(changes) === 'unsafe';
}

function quotingOf(interpolation: Interpolation, site: CallSite, file: File): Outcome<Quoting> {
  const { value, uses } = interpolation;
  const refusal = refusalOf(interpolation, site, file);
  if (refusal !== undefined) return decline(refusal);
  const each = mapAll(uses, ({ line, place }): Outcome<Quoting> => {
    if (!place)
      return decline(
        line.parsed?.kind === 'parsed'
          ? 'it stands in a shell comment'
          : `the command cannot be read: ${line.parsed?.reason}`,
      );
    if (place.role === 'nested' || place.part.quoting === 'here-document' || line.source.text.includes('`')) {
      return decline('it stands in a here-document, backquotes or another place where quotes do not protect it');
    }
    const quote = quoterFor(site, line);
    if (place.part.quoting !== 'none') return quoteStretch(interpolation, line, place, quote);
    const own = leavesOf(value).length > 1 ? placeOfValue(line, value) : place;
    return own ? quoteBare(value, own, quote) : decline('the command cannot be read without the text of this value');
  });
  if (isDeclined(each)) return each;
  const [first] = each;
  if (!first || each.some(({ key }) => key !== first.key))
    return decline(`\`${labelOf(value)}\` is quoted in some of the commands that it goes into, and not in others`);
  if (new Set(uses.map(({ line, inner }) => `${line.reader} ${inner?.script.reader}`)).size > 1)
    return decline(`\`${labelOf(value)}\` reaches an inner shell in only some of the commands that it goes into`);
  return { ...first, changes: each.flatMap(({ changes }) => changes) };
}

/** Only the shell that Node chooses is cmd.exe on Windows. */
function quoterFor({ shell }: CallSite, { reader }: CommandLine): Expression {
  const isPosix = reader !== undefined || (shell.kind === 'posix' && shell.chosenBy !== 'default');
  return build.runtime(isPosix ? 'shellEscape' : 'shellQuote');
}

function quoteStretch(
  interpolation: Interpolation,
  line: CommandLine,
  place: HolePlace,
  quote: Expression,
): Outcome<Quoting> {
  const stretch = stretchAround(line, place);
  if (isDeclined(stretch)) return stretch;
  const content = contentOf(stretch, place);
  if (isDeclined(content)) return content;
  const printing: Change = { tier: 'unsafe', text: 'The program prints this command, which now has other quotes.' };
  const [only, ...others] = content.parts;
  const code = typeof only === 'object' && others.length === 0 ? only : build.template(...content.parts);
  return {
    kind: 'quoting',
    key: stretch.opening.at,
    changes: [...content.changes, ...(isPrinted(interpolation) ? [printing] : [])],
    write: (editor) => replaceStretch(stretch, build.call(quote, code), editor),
  };
}

/** The text between the quotes. Where an inner shell reads it, its values are escaped for that one first. */
function contentOf(
  { parts }: Stretch,
  place: HolePlace,
): Outcome<{ parts: (string | Expression)[]; changes: Change[] }> {
  const codeOf = (text: Text) => userCode(text.node as ts.Expression);
  const inner = innerPlaceOf(place);
  if (!inner) return { parts: parts.map((part) => (typeof part === 'string' ? part : codeOf(part))), changes: [] };
  const { script } = inner;
  const isWholeWord = place.word.parts.every(({ quotes }) => quotes === place.part.quotes);
  const [only, ...others] = parts;
  if (isWholeWord && script.end === script.start + 1 && script.offset === 0) {
    const rearranged = guardScript(parts, script, false);
    if (isDeclined(rearranged)) return rearranged;
    const written = ({ text, guard }: ScriptValue) => (guard ? escapedCode(text, guard) : codeOf(text));
    return {
      parts: rearranged.parts.map((part) => (typeof part === 'string' ? part : written(part))),
      changes: rearranged.changes,
    };
  }
  const found = typeof only === 'object' && others.length === 0 ? guardAt(only, place) : undefined;
  if (!found) return decline(`the script for \`${script.reader}\` is in several pieces; write it as one quoted word`);
  return isDeclined(found) ? found : { parts: [escapedCode(found.value, found.guard)], changes: found.guard.changes };
}

function escapedCode(value: Text, guard: Guard): Expression {
  const isList = guard.kind === 'items' && value.kind === 'join';
  return guarded(guard, isList ? userCode(value.list) : textCode(value.node as ts.Expression));
}

function refusalOf(interpolation: Interpolation, site: CallSite, file: File): string | undefined {
  const { value, uses, whole } = interpolation;
  const windows = uses.find(({ line }) => line.windows)?.line.windows;
  if (windows) return `it is meant for Windows: ${windows}`;
  if (whole) return 'the whole command is a value; name the program, and pass the rest as arguments';
  if (site.shell.kind === 'unknown' && site.shell.explicit)
    return 'which shell runs it, if any, is decided at run time';
  const { library, raw } = site.api;
  if (library.defeatsQuoting) return library.defeatsQuoting;
  if (library.shell?.quotes && !raw) {
    const isQuotedTwice = uses.every(({ hole, inner }) => hole.leaf.safety === 'escaped' && !inner);
    return isQuotedTwice
      ? `${library.name} quotes each value itself; remove the quotes around it`
      : `${library.name} quotes it for one shell at most; pass it to the script as an argument, or escape it`;
  }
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

function quoteBare(value: Text, place: HolePlace, quote: Expression): Outcome<Quoting> {
  const node = value.node as ts.Expression;
  const quoted = quotedCode(value, place, quote);
  if (isDeclined(quoted)) return quoted;
  const { code, changes } = quoted;
  const { parent } = wrapped(node);
  const isOperand = ts.isBinaryExpression(parent) && !isWritten(parent.left);
  const needsParentheses = isOperand && (code.kind === 'conditional' || code.kind === 'binary');
  return {
    kind: 'quoting',
    key: node.getStart(),
    changes,
    write(editor) {
      const text = editor.print(code);
      editor.replace(wrapped(node), needsParentheses ? `(${text})` : text);
    },
  };
}

function quotedCode(
  value: Text,
  place: HolePlace,
  quote: Expression,
): Outcome<{ code: Expression; changes: Change[] }> {
  const node = value.node as ts.Expression;
  const inner = guardAt(value, place);
  if (isDeclined(inner)) return inner;
  if (inner) return { code: build.call(quote, escapedCode(inner.value, inner.guard)), changes: inner.guard.changes };
  const plain = unprotected(value, place);
  if (plain) return { code: build.call(quote, userCode(plain.value.node as ts.Expression)), changes: plain.changes };
  const verdict = judge(value, place);
  if (isDeclined(verdict)) return verdict;
  const { kind, changes } = verdict;
  if (kind === 'word') return { code: build.call(quote, textCode(node)), changes };
  if (kind === 'items' && value.kind === 'join') {
    const items = build.method(userCode(value.list), 'map', quote);
    return { code: value.list === node ? items : build.method(items, 'join', ' '), changes };
  }
  const code = kind === 'optional' ? quotedUnlessEmpty(value, quote) : undefined;
  return code
    ? { code, changes }
    : decline(`\`${labelOf(value)}\` may hold several words or none; quote each word where it is built`);
}

/** An empty value has to give no word at all, where quoting it would give an empty one. */
function quotedUnlessEmpty(value: Text, quote: Expression): Expression | undefined {
  const node = unwrap(value.node as ts.Expression);
  const code = userCode(node);
  if (!isOpen(value)) return code;
  if (!mayBeEmpty(value)) return build.call(quote, code);
  if (value.kind === 'choice' && ts.isConditionalExpression(node) && value.options.length === 2) {
    const [yes, no] = value.options.map((option) => quotedUnlessEmpty(option, quote));
    return yes && no && build.conditional(userCode(node.condition), yes, no);
  }
  const isRepeatable = (each: ts.Expression) => dottedName(each) !== undefined;
  const hasEmptyDefault =
    ts.isBinaryExpression(node) &&
    node.operatorToken.kind === ts.SyntaxKind.BarBarToken &&
    literalText(node.right) === '';
  if (hasEmptyDefault && isRepeatable(node.left))
    return build.conditional(userCode(node.left), build.call(quote, userCode(node.left)), '');
  // Whatever else is falsy gives the same plain text as before.
  return isRepeatable(node) ? build.binary(code, '&&', build.call(quote, code)) : undefined;
}
