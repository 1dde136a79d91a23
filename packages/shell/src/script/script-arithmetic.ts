import { parse } from 'unbash';
import type * as Bash from 'unbash';
import type { Arithmetic, Span, Word } from '../tree.ts';
import { nested, pinnedTo, type Conversion } from './conversion.ts';

const VARIABLE = /^[A-Za-z_]\w*(\[.+\])?$/s;
const NUMBER = /^\d[\w#@]*$/;

export function convertArithmetic(
  expression: Bash.ArithmeticExpression | undefined,
  span: Span,
  outer: Conversion,
): Arithmetic {
  const conversion = nested(span, outer);
  const convert = (inner: Bash.ArithmeticExpression | undefined) => convertArithmetic(inner, span, conversion);
  conversion.covered.push(span);
  switch (expression?.type) {
    case undefined:
      return numberOf('0', span);
    case 'ArithmeticGroup':
      return convert(expression.expression);
    case 'ArithmeticUnary':
      return {
        kind: 'unary',
        operator: expression.operator,
        prefix: expression.prefix,
        operand: convert(expression.operand),
      };
    case 'ArithmeticBinary':
      return {
        kind: 'binary',
        operator: expression.operator,
        left: convert(expression.left),
        right: convert(expression.right),
      };
    case 'ArithmeticTernary':
      return {
        kind: 'choice',
        test: convert(expression.test),
        yes: convert(expression.consequent),
        no: convert(expression.alternate),
      };
    case 'ArithmeticCommandExpansion': {
      const body = conversion.list(expression.script, span, conversion);
      return {
        kind: 'word',
        word: { parts: [{ kind: 'substitution', body, backquoted: false, quoting: 'double', span }], span },
      };
    }
    case 'ArithmeticWord':
      return convertOperand(expression.value, span, conversion);
  }
}

function convertOperand(text: string, span: Span, conversion: Conversion): Arithmetic {
  if (NUMBER.test(text)) return numberOf(text, span);
  const isVariable = VARIABLE.test(text);
  const word =
    isVariable || /[$`"]/.test(text) ? wordIn(isVariable ? `\${${text}}` : text, span, conversion) : undefined;
  const [first] = word?.parts ?? [];
  if (isVariable && first?.kind === 'parameter') return { kind: 'variable', parameter: first };
  if (word) return { kind: 'word', word };
  conversion.unreadable.push({ reason: 'this arithmetic does not parse', span });
  return numberOf('0', span);
}

function numberOf(text: string, span: Span): Arithmetic {
  return { kind: 'word', word: { parts: [{ kind: 'literal', text, quoting: 'none', span }], span } };
}

function wordIn(text: string, span: Span, conversion: Conversion): Word | undefined {
  const command = soleCommandIn(`: ${text}`);
  const [word, extra] = command?.type === 'Command' ? command.suffix : [];
  return word?.type === 'Word' && !extra ? conversion.word(word, pinnedTo(span, conversion)) : undefined;
}

export function arithmeticIn(text: string, span: Span, conversion: Conversion): Arithmetic | undefined {
  const command = soleCommandIn(`(( ${text} ))`);
  if (command?.type !== 'ArithmeticCommand') return undefined;
  const expression = command.expression;
  const isWhole = expression !== undefined && expression.end - expression.pos >= text.trim().length;
  const before = conversion.unreadable.length;
  const value = isWhole ? convertArithmetic(expression, span, pinnedTo(span, conversion)) : undefined;
  return conversion.unreadable.length === before ? value : undefined;
}

function soleCommandIn(text: string): Bash.Statement['command'] | undefined {
  const { commands, errors } = parse(text);
  return commands.length === 1 && !errors?.length ? commands[0]?.command : undefined;
}
