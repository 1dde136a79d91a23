import { arrow, awaited, binary, builtin, call, helper, literal, member, method, not } from '../../code/build.ts';
import { isRepeatable } from '../../code/simplify/index.ts';
import type { Expression } from '../../code/syntax.ts';
import { decline, isDeclined, mapAll, type Outcome } from '../../outcome.ts';
import { stringOf, textArgument, type SingleArgument } from '../argument.ts';
import { findOption } from '../options.ts';
import type { Invocation, Native, NativeContext, Tool } from '../tool.ts';
import { pathOf } from './operand-paths.ts';
import { otherOptions } from './shared.ts';

type Condition = (context: NativeContext) => Expression;

const translated = {
  exists: { flags: ['-e'], does: 'the path exists' },
  file: { flags: ['-f'], does: 'it is a regular file' },
  folder: { flags: ['-d'], does: 'it is a folder' },
  link: { flags: ['-L', '-h'], does: 'it is a symbolic link' },
  content: { flags: ['-s'], does: 'its size is not zero' },
  readable: { flags: ['-r'], does: 'it may be read' },
  writable: { flags: ['-w'], does: 'it may be written' },
  executable: { flags: ['-x'], does: 'it may be run' },
  filled: { flags: ['-n'], does: 'the text is not empty' },
  empty: { flags: ['-z'], does: 'the text is empty' },
};

const UNARY: Readonly<Record<keyof typeof translated, (word: SingleArgument) => Condition>> = {
  exists: fileTest(exists),
  file: statsTest('isFile', (stats) => method(stats, 'isFile')),
  folder: statsTest('isFolder', (stats) => method(stats, 'isDirectory')),
  link: fileTest((path) => helper('isLink', path)),
  content: statsTest('isFilled', (stats) => binary(member(stats, 'size'), '>', 0)),
  readable: accessTest('R_OK'),
  writable: accessTest('W_OK'),
  executable: accessTest('X_OK'),
  filled: (word) => negated(equals(word, textArgument(''))),
  empty: (word) => equals(word, textArgument('')),
};

export const test: Tool = {
  names: ['test', '['],
  options: {
    ...translated,
    ...otherOptions(
      '-a, -b, -c, -g, -G, -k, -N, -o, -O, -p, -R, -S, -t, -u, -v',
      '-ef, -nt, -ot, -eq, -ne, -lt, -le, -gt, -ge',
    ),
  },
  summary:
    'Becomes a condition, such as `existsSync(path) && statSync(path).isDirectory()`. `=`, `!=` and a leading `!` are translated ' +
    'too. Numeric comparisons, `-a`, `-o`, parentheses, and an unquoted `$…` or pattern keep the shell.',
  translate({ name, args, dialect }) {
    const words = mapAll(args, (word) =>
      word.kind === 'list'
        ? decline(`a word of \`${name}\` may become several or none; put it in double quotes`)
        : word,
    );
    if (isDeclined(words)) return words;
    if (name === '[' && textOf(words.pop()) !== ']') return decline('`[` has no closing `]`');
    const condition = readCondition(words, dialect);
    return isDeclined(condition) ? condition : answering(condition);
  },
};

/** A command that does nothing but succeed or fail. */
export function answering(condition: Condition): Native {
  const emit = (context: NativeContext) => {
    const code = condition(context);
    const isIdle = context.failure === 'ignored' || (code.kind === 'literal' && code.value === true);
    if (isIdle) return literal(undefined);
    return context.async ? awaited(helper('rejectIfNot', arrow([], code))) : helper('failIfNot', code);
  };
  return { kind: 'native', prints: 'nothing', canFail: true, emit, test: condition };
}

/** As POSIX has it, the number of words decides which of them is the operator. */
function readCondition(words: readonly SingleArgument[], dialect: Invocation['dialect']): Outcome<Condition> {
  const [first, second, third] = words;
  if (first === undefined) return () => literal(false);
  if (second === undefined) return UNARY.filled(first);
  const operator = textOf(second);
  if (words.length === 3 && third !== undefined) {
    if (operator === '=' || (operator === '==' && dialect === 'bash')) return equals(first, third);
    if (operator === '!=') return negated(equals(first, third));
    if (/^(-[ao]|-\w\w|[<>]|==)$/.test(operator)) return decline(`\`test ${operator}\` is not translated`);
  }
  // dash miscounts a second `!`.
  if (textOf(first) === '!' && words.length <= 4 && operator !== '!') {
    const rest = readCondition(words.slice(1), dialect);
    return isDeclined(rest) ? rest : negated(rest);
  }
  const unary = words.length === 2 && /^-\w$/.test(textOf(first)) ? findOption(translated, textOf(first)) : undefined;
  if (unary === undefined) return decline('`test` is translated only with one file test or one comparison of text');
  return /^\/(dev\/(std|fd\/)|proc\/self)/.test(operator)
    ? decline(`\`${operator}\` means something else outside the shell`)
    : UNARY[unary](second);
}

function textOf(word: SingleArgument | undefined): string {
  return word?.kind === 'text' ? word.text : '';
}

type WordTest = (word: SingleArgument) => Condition;

function exists(path: Expression): Expression {
  return call(builtin('node:fs', 'existsSync'), path);
}

function fileTest(test: (path: Expression) => Expression): WordTest {
  return (word) => (context) => test(pathOf(word, context));
}

/** A short path is named twice, which spares a helper. */
function statsTest(name: string, holds: (stats: Expression) => Expression): WordTest {
  return fileTest((path) =>
    isRepeatable(path)
      ? binary(exists(path), '&&', holds(call(builtin('node:fs', 'statSync'), path)))
      : helper(name, path),
  );
}

function accessTest(mode: string): WordTest {
  return fileTest((path) => helper('canUse', path, member(builtin('node:fs', 'constants'), mode)));
}

function equals(left: SingleArgument, right: SingleArgument): Condition {
  return () =>
    left.kind === 'text' && right.kind === 'text'
      ? literal(left.text === right.text)
      : binary(stringOf(left), '===', stringOf(right));
}

function negated(condition: Condition): Condition {
  return (context) => {
    const code = condition(context);
    return code.kind === 'literal' ? literal(!code.value) : not(code);
  };
}
