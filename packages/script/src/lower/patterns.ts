import { extendedRegExp, literalPattern, literalSource, patternToEdit, shellPatternSource } from '@debash/runtime';
import { unquotedText, type Word } from '@debash/shell';
import { build, type Expression } from '@debash/translate';
import { shapeOfWord } from '../flow/text-facts.ts';
import { declineAt, type Context, type Text } from './context.ts';
import { isInert } from './inert.ts';
import { areEqual, asString, concatenated, stringText, textOfLiteral } from './text.ts';

const { arrow, helper, literal, method, regex } = build;

/** A pattern as text with a `*` at neither, either or both of its ends, if that is all there is to it. */
interface Affixed {
  starts: boolean;
  ends: boolean;
  middle: Word;
}

function affixedOf(word: Word, cx: Context): Affixed | undefined {
  const parts = word.parts.map((part) => ({ ...part }));
  const strip = (at: number, star: RegExp) => {
    const part = parts.at(at);
    if (part?.kind !== 'literal' || part.quoting !== 'none' || !star.test(part.text)) return false;
    part.text = part.text.replace(star, '');
    return true;
  };
  const [ends, starts] = [strip(0, /^\*+(?!\()/), strip(-1, /\*+$/)];
  const middle = {
    ...word,
    parts: parts.map((part, at) => (part.kind === 'literal' ? part : (word.parts[at] ?? part))),
  };
  const isSpecial = /[*?]|\[.+\]|[+@!]\(/.test(unquotedText(middle));
  const mayBeSpecial = middle.parts.some(
    (part) => part.kind !== 'literal' && part.quoting === 'none' && !isPlainPart(part, cx),
  );
  return isSpecial || mayBeSpecial ? undefined : { starts, ends, middle };
}

function isPlainPart(part: Word['parts'][number], cx: Context): boolean {
  const { isPlain, values } = shapeOfWord({ parts: [part] }, cx.variables.shapeAt);
  return part.kind === 'tilde' || isPlain || (values?.every((value) => !/[*?[\\(]/.test(value)) ?? false);
}

/** The word with what is quoted in it made literal by `quote`, which is also the name of a helper. */
function escaped(word: Word, quote: typeof literalPattern, cx: Context): Text {
  const name = quote === literalPattern ? 'literalPattern' : 'literalSource';
  return concatenated(
    word.parts.map((part) => {
      if (part.kind === 'literal') return part.quoting === 'none' ? part.text : quote(part.text);
      const text = cx.lower.text({ parts: [part] }, cx);
      const isLeftAlone =
        (part.quoting === 'none' && part.kind !== 'tilde') || (name === 'literalPattern' && isPlainPart(part, cx));
      return isLeftAlone ? text : stringText(helper(name, asString(text)));
    }),
  );
}

export function patternOf(word: Word, cx: Context): Text {
  if (unquotedText(word).includes('!(')) declineAt(word, 'the pattern `!(…)` has no regular expression to match', cx);
  return escaped(word, literalPattern, cx);
}

/** Only the flags that make a difference to this expression. */
function regexOf({ source, flags }: { source: string; flags: string }): Expression {
  const bare = source.replace(/\\[^]|\[(?:\\[^]|[^\]])*\]/g, (token) => (token.startsWith('[^') ? '^^' : ''));
  const takesOne = /(\.|\^\^)(?![*+])/.test(bare) || /[\u{10000}-\u{10ffff}]/u.test(source);
  return regex(
    source,
    [...flags].filter((flag) => (flag === 's' ? bare.includes('.') : flag !== 'u' || takesOne)).join(''),
  );
}

/** Whether the pattern matches all of the text, which must be repeatable if there are several patterns. */
export function matches(subject: Text, word: Word, cx: Context): Expression {
  const affixed = affixedOf(word, cx);
  if (affixed) {
    const { starts, ends } = affixed;
    const middle = cx.lower.text(affixed.middle, cx);
    if (!starts && !ends) return areEqual(subject, middle);
    if (textOfLiteral(middle) === '' && isInert(subject.code)) return literal(true);
    return method(
      asString(subject),
      starts && ends ? 'includes' : starts ? 'startsWith' : 'endsWith',
      asString(middle),
    );
  }
  const pattern = patternOf(word, cx);
  const written = textOfLiteral(pattern);
  if (written === undefined) return helper('matchesPattern', asString(subject), asString(pattern));
  const source = `^${shellPatternSource(written)}$`.replace(/^\^\.\*/, '').replace(/(?<!\\)\.\*\$$/, '');
  return method(regexOf({ source, flags: 'su' }), 'test', asString(subject));
}

/** The text of a pattern that matches only itself. */
export function plainPattern(word: Word, cx: Context): string | undefined {
  const affixed = affixedOf(word, cx);
  const isWritten = affixed && !affixed.starts && !affixed.ends && word.parts.every(({ kind }) => kind === 'literal');
  return isWritten ? textOfLiteral(cx.lower.text(word, cx)) : undefined;
}

/** `${text#pattern}`, `${text/pattern/replacement}` and their kin. */
export function edited(
  text: Expression,
  operator: string,
  word: Word,
  replacement: Text | undefined,
  cx: Context,
): Expression {
  const plain = plainPattern(word, cx);
  const pattern = patternOf(word, cx);
  const written = textOfLiteral(pattern);
  if (written === undefined)
    return helper('editText', text, operator, asString(pattern), ...(replacement ? [asString(replacement)] : []));
  const fixed = replacement ? textOfLiteral(replacement) : '';
  const by =
    replacement && fixed === undefined ? arrow([], asString(replacement)) : literal(fixed?.replaceAll('$', '$$$$'));
  if (plain && (operator === '/' || operator === '//'))
    return method(text, operator === '/' ? 'replace' : 'replaceAll', plain, by);
  if (operator !== '%') return method(text, 'replace', regexOf(patternToEdit(operator, written)), by);
  // The shortest ending needs a search from the right, unless only one can match.
  const [, separator] = /^([^*?[\\])\*$/.exec(written) ?? [];
  if (separator)
    return method(text, 'replace', regex(`${literalSource(separator)}[^${separator.replace(/[\]^-]/, '\\$&')}]*$`), '');
  const hasOneLength = !/[*(]/.test(written.replace(/\\./gs, ''));
  return method(text, 'replace', regexOf(patternToEdit(hasOneLength ? '%%' : '%', written)), hasOneLength ? '' : '$1');
}

/** The right side of `=~`. */
export function regularExpression(word: Word, cx: Context): Expression {
  const pattern = escaped(word, literalSource, cx);
  const written = textOfLiteral(pattern);
  if (written === undefined) return helper('extendedRegExp', asString(pattern));
  try {
    return regexOf(extendedRegExp(written));
  } catch {
    declineAt(word, 'this regular expression is not valid, or has no counterpart in JavaScript', cx);
    return regex('');
  }
}
