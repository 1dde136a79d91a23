import {
  array,
  binary,
  call,
  conditional,
  global,
  helper,
  index,
  literal,
  member,
  method,
  regex,
  spread,
  template,
} from '../build.ts';
import type { Expression } from '../syntax.ts';
import { withoutFinalNewline } from './endings.ts';
import { evaluate } from './evaluate.ts';
import { factsOf, isNumeric, isString } from './value-facts.ts';
import {
  asMethod,
  calledImport,
  globalArguments,
  helperArguments,
  isLiteral,
  literalNumber,
  literalString,
  measured,
  orEmpty,
  receiverOf,
} from './match.ts';
import { isRepeatable } from './logic-rules.ts';
import type { Rules } from './rule.ts';
import { mapChildren } from './transform.ts';

const TRIMS = ['trim', 'trimEnd', 'trimRight'];
const PARSERS = ['Number', 'parseInt', 'parseFloat', 'Number.parseInt', 'Number.parseFloat'];

/** What `unlines` is given holds no newline. That is forgotten once it is a `join`, so these come first. */
export const ROUND_TRIP_RULES: Rules = {
  'lines are not joined only to be split'(code) {
    const [read] = helperArguments(code, 'lines');
    const text = read ?? receiverOf(code, 'split', '\n');
    const [list] = helperArguments(text, 'unlines');
    return list && (read ? list : array([spread(list), '']));
  },

  'lines are not joined only to be trimmed and split'(code) {
    const [list] = helperArguments(receiverOf(receiverOf(code, 'split', '\n'), 'trim'), 'unlines');
    return list && !factsOf(list).single ? helper('trimLines', list) : undefined;
  },
};

export const TEXT_RULES: Rules = {
  'a constant is worked out'(code) {
    if (!['call', 'binary', 'unary', 'index', 'member', 'template'].includes(code.kind)) return undefined;
    // A sum of numbers may be written so on purpose, as `60 * 1000` is.
    if (code.kind === 'binary' && code.operator === '+') return undefined;
    return constantOf(evaluate(code));
  },

  'a string needs no conversion'(code) {
    const value = convertedToString(code);
    return value && isString(value) ? value : undefined;
  },

  'a template holds no other, and no conversion'(code) {
    if (code.kind !== 'template') return undefined;
    const isNested = (part: string | Expression) =>
      typeof part === 'object' &&
      (part.kind === 'template' || part.kind === 'literal' || globalArguments(part, 'String').length === 1);
    if (code.parts.some(isNested)) return template(...code.parts);
    const value = convertedToString(code);
    return value && isNumeric(factsOf(value)) ? call(global('String'), value) : undefined;
  },

  'text is not encoded only to be decoded'(code) {
    const bytes = receiverOf(code, 'toString') ?? receiverOf(code, 'toString', 'utf8');
    const [text, encoding] = globalArguments(bytes, 'Buffer.from');
    if (text && !encoding && isString(text)) return text;
    if (bytes?.kind === 'call' && calledImport(bytes)?.name === 'readFileSync' && bytes.args.length === 1)
      return call(bytes.callee, ...bytes.args, 'utf8');
    return helperArguments(helperArguments(code, 'toBytes')[0], 'fromBytes')[0];
  },

  'a count holds no stray bytes, and is not changed by them'(code) {
    const [counted] = helperArguments(code, 'countNewlines');
    const [bytes] = helperArguments(counted, 'fromBytes');
    if (bytes) return helper('countNewlines', method(bytes, 'toString'));
    const [text] = helperArguments(code, 'toBytes');
    const isDigits =
      text?.kind === 'template' &&
      text.parts.every((part) => part === '\n' || (typeof part === 'object' && isNumeric(factsOf(part))));
    return isDigits ? method(global('Buffer'), 'from', text) : undefined;
  },

  'what is done to a choice of constants is done to each'(code) {
    const choice = subjectOf(code);
    if (choice?.kind !== 'conditional') return undefined;
    const [yes, no] = [choice.yes, choice.no].map((branch) => withSubject(code, branch));
    const constants = [yes, no].filter((branch) => branch && constantOf(evaluate(branch)));
    const isSmall = receiverOf(code, 'trim') !== undefined || helperArguments(code, 'chomp').length > 0;
    return yes && no && constants.length >= (isSmall ? 1 : 2) ? conditional(choice.test, yes, no) : undefined;
  },

  'a newline is not added only to be ignored'(code) {
    const text = subjectOf(code);
    if (!text || !ignoresFinalNewlines(code)) return undefined;
    const bare = withoutFinalNewline(text);
    return bare === text ? undefined : withSubject(code, bare);
  },

  'a newline is not added only to be removed'(code) {
    const { object, name, args } = asMethod(code, 'replace', 'slice') ?? {};
    if (!object || !args || !(object.kind === 'template' || helperArguments(object, 'unlines').length > 0))
      return undefined;
    const bare = withoutFinalNewline(object);
    if (bare === object) return undefined;
    if (name === 'slice') return receiverOf(code, 'slice', 0, -1) && bare;
    const [pattern, replacement] = args;
    const source = pattern?.kind === 'regex' && !pattern.flags.includes('m') ? pattern.source : literalString(pattern);
    if (!isLiteral(replacement, '')) return undefined;
    if (pattern?.kind === 'regex' && source === '\\n$') return bare;
    return source === (pattern?.kind === 'regex' ? '\\n' : '\n') && factsOf(bare).oneLine ? bare : undefined;
  },

  'what has no padding is not trimmed'(code) {
    const [chomped] = helperArguments(code, 'chomp');
    const text = chomped ?? asMethod(code, ...TRIMS)?.object;
    const facts = text ? factsOf(text) : {};
    if (facts.type === 'string' && (facts.trimmed || (chomped && facts.oneLine))) return text;
    const [inner] = chomped ? [] : helperArguments(text, 'chomp');
    return inner && withSubject(code, inner);
  },

  'a count is not printed only to be read'(code) {
    const [text, radix] =
      code.kind === 'unary' && code.operator === '+' ? [code.value] : globalArguments(code, ...PARSERS);
    return radix === undefined || isLiteral(radix, 10) ? countIn(text) : undefined;
  },

  'what follows a count is not printed only to be skipped'(code) {
    const [text, radix] = globalArguments(code, 'parseInt', 'Number.parseInt');
    const [count, next, ...rest] = text?.kind === 'template' ? text.parts : [];
    if (typeof count !== 'object' || typeof next !== 'string' || !next.startsWith(' ')) return undefined;
    const isSkipped = isRepeatable(template(...rest)) && (radix === undefined || isLiteral(radix, 10));
    return isSkipped && factsOf(count).type === 'count' ? count : undefined;
  },

  'a count is not printed only to be compared'(code) {
    if (code.kind !== 'binary') return undefined;
    const { operator, right } = code;
    if (right.kind !== 'literal') return undefined;
    const isEquality = operator === '===' || operator === '!==';
    const isArithmetic = typeof right.value === 'number' && ['<', '<=', '>', '>=', '-'].includes(operator);
    const count = countIn(isArithmetic ? withoutFinalNewline(code.left) : code.left);
    const isSameDigits = isEquality && /^(0|[1-9]\d{0,14})$/.test(literalString(right) ?? '');
    return count && (isArithmetic || isSameDigits) ? binary(count, operator, Number(right.value)) : undefined;
  },

  'one line is not ended only to be split'(code) {
    const [read] = helperArguments(code, 'lines');
    const text = read ?? receiverOf(code, 'split', '\n');
    const line = text?.kind === 'template' ? withoutFinalNewline(text) : text;
    return line && line !== text && factsOf(line).oneLine ? array(read ? [line] : [line, '']) : undefined;
  },

  'lines are not joined only to see if there are any'(code) {
    if (code.kind !== 'binary' || !['===', '!==', '>'].includes(code.operator)) return undefined;
    const isTest = code.operator !== '>' && isLiteral(code.right, '');
    const text = isTest ? code.left : isLiteral(code.right, 0) ? measured(code.left) : undefined;
    const [list] = helperArguments(text, 'unlines');
    return list && binary(member(list, 'length'), code.operator === '===' ? '===' : '>', 0);
  },

  'text that ends with its newline is split without it'(code) {
    const [text] = helperArguments(code, 'lines');
    const line = text?.kind === 'template' ? withoutFinalNewline(text) : text;
    if (line && line !== text) return method(isString(line) ? line : template(line), 'split', '\n');
    const constant = literalString(text);
    return constant ? array(constant.replace(/\n$/, '').split('\n')) : undefined;
  },
};

/** Rules that would hide a helper from those above, and so come after them. */
export const PLAIN_TEXT_RULES: Rules = {
  'newlines are counted by splitting'(code) {
    const [text] = helperArguments(code, 'countNewlines');
    return text && binary(member(method(text, 'split', '\n'), 'length'), '-', 1);
  },

  'a field is picked from a split'(code) {
    const [line, position, separator] = helperArguments(code, 'field');
    const number = literalNumber(position) ?? 0;
    if (!line || (number < 1 && number !== -1)) return undefined;
    const all = separator
      ? method(line, 'split', separator)
      : method(method(line, 'split', regex('[ \\t]+')), 'filter', global('Boolean'));
    if (number > 0) return orEmpty(index(all, number - 1));
    // To awk, the last of no fields is the whole line.
    return separator
      ? orEmpty(method(all, 'pop'))
      : isRepeatable(line)
        ? binary(method(all, 'pop'), '||', line)
        : undefined;
  },

  'lines keep their newlines while they are sliced'(code) {
    const [text, ...bounds] = helperArguments(code, 'sliceLines');
    return text && method(method(method(text, 'split', regex('(?<=\\n)')), 'slice', ...bounds), 'join', '');
  },
};

function constantOf(value: unknown): Expression | undefined {
  const isPlain = typeof value === 'string' || typeof value === 'boolean' || Number.isSafeInteger(value);
  return isPlain && !Object.is(value, -0) ? literal(value as string | boolean | number) : undefined;
}

/** The `x` of `String(x)`, `x.toString()` or a template that holds nothing else. */
function convertedToString(code: Expression): Expression | undefined {
  const [only, ...others] = code.kind === 'template' ? code.parts : globalArguments(code, 'String');
  return typeof only === 'object' && others.length === 0 ? only : receiverOf(code, 'toString');
}

function countIn(text: Expression | undefined): Expression | undefined {
  const value = text && convertedToString(text);
  return value && factsOf(value).type === 'count' ? value : undefined;
}

/** The operand that the code works on, which is evaluated first. */
function subjectOf(code: Expression): Expression | undefined {
  if (code.kind === 'binary') return code.left;
  if (code.kind === 'unary') return code.value;
  if (code.kind !== 'call') return measured(code);
  return globalArguments(code, ...PARSERS, 'JSON.parse')[0] ?? asMethod(code)?.object ?? code.args[0];
}

function withSubject(code: Expression, subject: Expression): Expression {
  const old = subjectOf(code);
  const found = asMethod(code);
  if (found && found.object === old) return method(subject, found.name, ...found.args);
  return mapChildren(code, (child) => (child === old ? subject : child));
}

/** Whether the code gives the same for its subject, however many newlines that ends with. */
export function ignoresFinalNewlines(code: Expression): boolean {
  if (asMethod(code, ...TRIMS) || helperArguments(code, 'chomp').length > 0) return true;
  if (globalArguments(code, ...PARSERS, 'JSON.parse').length > 0) return true;
  if (code.kind === 'unary') return code.operator === '+';
  const [sought, position] = asMethod(code, 'includes', 'startsWith')?.args ?? [];
  return position === undefined && literalString(sought)?.includes('\n') === false;
}
