import { basename } from 'node:path';
import {
  type CallSite,
  type CommandLine,
  dependenceOf,
  expectsSameText,
  type Interpolation,
  interpolationsOf,
  isWritten,
  leavesOf,
  placeOfValue,
  type Text,
  wrapped,
} from '@debash/analysis';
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
import { Editor } from '../file/editor.ts';
import type { File } from '../file/file.ts';
import type { Rewrite } from '../rewrite.ts';
import { labelOf } from '../values/judge.ts';
import { obstacleToQuoting } from './obstacles.ts';
import { isPrinted } from './other-uses.ts';
import { contentOf, quotedCode } from './quoted-code.ts';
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
  if (!mock) return [];
  const test = basename(mock.test);
  return expectsSameText(site, mock)
    ? [{ tier: 'unsafe', text: `${test} spells out this command, and its mock now sees other quotes.` }]
    : [{ tier: 'corrective', text: `The mock in ${test} now sees the command with other quotes.` }];
}

function isUnsafe({ changes }: Quoting): boolean {
  return tierOf(changes) === 'unsafe';
}

function quotingOf(interpolation: Interpolation, site: CallSite, file: File): Outcome<Quoting> {
  const { value, uses } = interpolation;
  const refusal = obstacleToQuoting(interpolation, site, file);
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
