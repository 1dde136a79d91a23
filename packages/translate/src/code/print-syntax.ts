import { firstFitting, group, HARD, indent, isForced, joined, render, SOFT, SPACE, type Layout } from './layout.ts';
import { escapeText, isIdentifier, lineComment, regexLiteral, stringLiteral } from './literals.ts';
import { operandNeedsParentheses, PRECEDENCE, precedenceOf } from './precedence.ts';
import type { Style } from './style.ts';
import type { Entry, Expression, Import, Pattern, Statement } from './syntax.ts';
import { awaits } from './walk.ts';

export interface Printing {
  style: Style;
  typescript: boolean;
  nameOf(of: Import | { kind: 'global'; name: string }): string;
  localName(name: string): string;
}

type Of<Kind extends Expression['kind']> = Expression & { kind: Kind };

export function printExpressionLayout(expression: Expression, printing: Printing): Layout {
  const print = (each: Expression, least = 0): Layout => printOperand(each, least, printing);
  switch (expression.kind) {
    case 'literal':
      return typeof expression.value === 'string'
        ? stringLiteral(expression.value, printing.style)
        : String(expression.value);
    case 'regex':
      return regexLiteral(expression.source, expression.flags);
    case 'template':
      return printTemplate(expression, printing);
    case 'array':
      return printArray(expression, printing);
    case 'object':
      return printObject(expression, printing, false);
    case 'spread':
      return [
        '...',
        print(expression.value, expression.value.kind === 'user' ? PRECEDENCE.unary : PRECEDENCE.conditional + 2),
      ];
    case 'local':
      return printing.localName(expression.name);
    case 'global':
    case 'import':
      return printing.nameOf(expression);
    case 'user':
      return expression.text;
    case 'member':
    case 'index':
    case 'call':
      return printChain(expression, printing);
    case 'new':
      return ['new ', print(expression.callee, PRECEDENCE.primary), printArguments(expression.args, printing)];
    case 'arrow':
      return printArrow(expression, printing, false);
    case 'unary': {
      const isWord = ['typeof', 'void', 'delete'].includes(expression.operator);
      const isSign = expression.operator === '-' || expression.operator === '+';
      return [expression.operator, isWord ? ' ' : '', print(expression.value, PRECEDENCE.unary + (isSign ? 1 : 0))];
    }
    case 'update': {
      const target = print(expression.target, PRECEDENCE.primary);
      return expression.prefix ? [expression.operator, target] : [target, expression.operator];
    }
    case 'binary':
      return group(printBinary(expression, printing));
    case 'assign':
      return [print(expression.target), ` ${expression.operator} `, print(expression.value)];
    case 'conditional': {
      const { test, yes, no } = expression;
      const least = PRECEDENCE.conditional + 1;
      return group([print(test, least), indent(SPACE, '? ', print(yes, least), SPACE, ': ', print(no))]);
    }
    case 'await':
      return ['await ', print(expression.value, PRECEDENCE.unary)];
  }
}

function printOperand(expression: Expression, least: number, printing: Printing): Layout {
  const layout = printExpressionLayout(expression, printing);
  return precedenceOf(expression) < least ? ['(', layout, ')'] : layout;
}

function printTemplate({ parts }: Of<'template'>, printing: Printing): Layout {
  const oneLine = { ...printing.style, width: Infinity };
  const printPart = (part: string | Expression) =>
    typeof part === 'string'
      ? escapeText(part, '`')
      : `\${${render(printExpressionLayout(part, printing), oneLine, { margin: '', before: 0, after: 0 })}}`;
  return `\`${parts.map(printPart).join('')}\``;
}

function printList(
  open: string,
  items: Layout[],
  close: string,
  pad: Layout,
  comma: boolean,
  broken?: boolean,
): Layout {
  if (items.length === 0) return open + close;
  const trailing: Layout = { kind: 'when-broken', content: comma ? ',' : '' };
  return group([open, indent(pad, joined([',', SPACE], items), trailing), pad, close], broken || undefined);
}

function printArray({ items }: Of<'array'>, printing: Printing, broken = false): Layout {
  const printed = items.map((item) => printExpressionLayout(item, printing));
  return printList('[', printed, ']', SOFT, printing.style.trailingComma !== 'none', broken);
}

function printObject({ entries }: Of<'object'>, printing: Printing, broken: boolean): Layout {
  const { bracketSpacing, trailingComma } = printing.style;
  const printed = entries.map((entry) => printEntry(entry, printing));
  return printList('{', printed, '}', bracketSpacing ? SPACE : SOFT, trailingComma !== 'none', broken);
}

function printEntry(entry: Entry, printing: Printing): Layout {
  if ('spread' in entry) return printExpressionLayout({ kind: 'spread', value: entry.spread }, printing);
  const value = printExpressionLayout(entry.value, printing);
  if (value === entry.key && entry.value.kind !== 'literal') return value;
  // Written plainly, this key would set the object's prototype.
  if (entry.key === '__proto__') return ['[', stringLiteral(entry.key, printing.style), ']: ', value];
  return [isIdentifier(entry.key) ? entry.key : stringLiteral(entry.key, printing.style), ': ', value];
}

/** A last argument that is a function, object or array stays on the call's line and opens up, if the rest fits. */
function printArguments(args: readonly Expression[], printing: Printing): Layout {
  const printed = args.map((each) => printExpressionLayout(each, printing));
  const spreadOut = (broken: boolean) =>
    printList('(', printed, ')', SOFT, printing.style.trailingComma === 'all', broken);
  const last = args.at(-1);
  const leading = printed.slice(0, -1);
  if (last === undefined || last.kind === args.at(-2)?.kind || leading.some(isForced)) return spreadOut(false);
  let opened: Layout;
  if (last.kind === 'arrow') opened = printArrow(last, printing, true);
  else if (last.kind === 'object') opened = printObject(last, printing, true);
  else if (last.kind === 'array' && last.items.length > 0) opened = printArray(last, printing, true);
  else return spreadOut(false);
  const inline = (items: Layout[]): Layout => ['(', joined(', ', items), ')'];
  return firstFitting(inline(printed), inline([...leading, opened]), spreadOut(true));
}

/** Three or more calls, some with a function, get a line each. */
function printChain(expression: Expression, printing: Printing): Layout {
  const links: { layout: Layout; startsLine: boolean; args?: Expression[] }[] = [];
  let head = expression;
  for (let isCalled = false; ;) {
    if (head.kind === 'call' && (head.callee.kind === 'member' || head.callee.kind === 'call')) {
      links.unshift({ layout: printArguments(head.args, printing), startsLine: false, args: head.args });
      [head, isCalled] = [head.callee, true];
    } else if (head.kind === 'member') {
      links.unshift({ layout: `${head.optional ? '?.' : '.'}${head.name}`, startsLine: isCalled });
      [head, isCalled] = [head.object, false];
    } else if (head.kind === 'index') {
      links.unshift({ layout: ['[', printExpressionLayout(head.index, printing), ']'], startsLine: false });
      [head, isCalled] = [head.object, false];
    } else break;
  }
  const first =
    head.kind === 'call'
      ? [printOperand(head.callee, PRECEDENCE.primary, printing), printArguments(head.args, printing)]
      : printOperand(head, PRECEDENCE.primary, printing);
  const oneLine = [first, links.map((link) => link.layout)];
  const calls = links.flatMap((link) => (link.args ? [link.args] : []));
  const takesFunction = calls.flat().some((each) => each.kind === 'arrow');
  const count = calls.length + (head.kind === 'call' ? 1 : 0);
  if (count < 2 || (calls.length < 2 && !takesFunction) || head.kind === 'global') return oneLine;
  const firstBreak = links.findIndex((link) => link.startsLine);
  const rest = links.slice(firstBreak).map((link) => [link.startsLine ? SOFT : '', link.layout]);
  const expanded = [first, links.slice(0, firstBreak).map((link) => link.layout), indent(rest)];
  if (count > 2 && takesFunction) return group(expanded, true);
  return calls.length === 1 && isForced(oneLine) ? oneLine : group(expanded);
}

function printArrow({ parameters, body }: Of<'arrow'>, printing: Printing, hugged: boolean): Layout {
  const [only] = parameters;
  const bare = parameters.length === 1 && typeof only === 'string' && printing.style.arrowParens === 'avoid';
  const list = parameters.map((each) => printPattern(each, printing)).join(', ');
  const head = `${awaits(body) ? 'async ' : ''}${bare ? list : `(${list})`} =>`;
  if (Array.isArray(body)) return [head, ' ', printBlock(body, printing)];
  const printed = printExpressionLayout(body, printing);
  if (startsWithObject(body)) return [head, ' (', printed, ')'];
  if (body.kind === 'array' || body.kind === 'template') return [head, ' ', printed];
  const wrapped = body.kind === 'assign' ? ['(', printed, ')'] : printed;
  if (!hugged) return group([head, indent(SPACE, wrapped)]);
  return group([head, indent(SPACE, wrapped), printing.style.trailingComma === 'all' ? ',' : '', SOFT], true);
}

function startsWithObject(expression: Expression): boolean {
  if (expression.kind === 'member' || expression.kind === 'index') return startsWithObject(expression.object);
  return expression.kind === 'call' ? startsWithObject(expression.callee) : expression.kind === 'object';
}

function printBinary({ operator, left, right }: Of<'binary'>, printing: Printing): Layout {
  const side = (operand: Expression, which: 'left' | 'right'): Layout => {
    if (operandNeedsParentheses(operator, operand, which)) return ['(', printExpressionLayout(operand, printing), ')'];
    const continues = operand.kind === 'binary' && operand.operator === operator;
    return continues ? printBinary(operand, printing) : printExpressionLayout(operand, printing);
  };
  return [
    side(left, 'left'),
    ` ${operator}`,
    right.kind === 'literal'
      ? [' ', side(right, 'right')]
      : operator === '+'
        ? indent(SPACE, side(right, 'right'))
        : [SPACE, side(right, 'right')],
  ];
}

function printPattern(pattern: Pattern, printing: Printing): string {
  if (typeof pattern === 'string') return printing.localName(pattern);
  if ('items' in pattern) return `[${pattern.items.map((name) => printing.localName(name)).join(', ')}]`;
  const keys = pattern.keys.map((key) =>
    printing.localName(key) === key ? key : `${key}: ${printing.localName(key)}`,
  );
  return printing.style.bracketSpacing ? `{ ${keys.join(', ')} }` : `{${keys.join(', ')}}`;
}

export function printStatementsLayout(statements: readonly Statement[], printing: Printing): Layout {
  const separator = (statement: Statement) => (statement.kind === 'comment' && statement.trailing ? ' ' : HARD);
  return statements.map((statement, at) => [at === 0 ? '' : separator(statement), printStatement(statement, printing)]);
}

function printBlock(statements: readonly Statement[], printing: Printing): Layout {
  const [only] = statements;
  if (statements.length === 1 && only?.kind === 'block') return printBlock(only.body, printing);
  return statements.length === 0 ? '{}' : ['{', indent(HARD, printStatementsLayout(statements, printing)), HARD, '}'];
}

function printStatement(statement: Statement, printing: Printing): Layout {
  const end = printing.style.semicolons ? ';' : '';
  const print = (expression: Expression) => printExpressionLayout(expression, printing);
  switch (statement.kind) {
    case 'expression': {
      const layout = print(statement.value);
      return [end === '' && /^[([`/+-]/.test(firstText(layout)) ? ';' : '', layout, end];
    }
    case 'const':
    case 'let': {
      const type = printing.typescript && statement.type !== undefined ? `: ${statement.type}` : '';
      const value = statement.value ? [' = ', print(statement.value)] : '';
      return [`${statement.kind} ${printPattern(statement.target, printing)}${type}`, value, end];
    }
    case 'if': {
      const test = group(['if (', indent(SOFT, print(statement.test)), SOFT, ') ']);
      const [nested] = statement.no;
      if (nested === undefined) return [test, printBlock(statement.yes, printing)];
      const chained = statement.no.length === 1 && nested.kind === 'if';
      const otherwise = chained ? printStatement(nested, printing) : printBlock(statement.no, printing);
      return [test, printBlock(statement.yes, printing), ' else ', otherwise];
    }
    case 'block':
      return printBlock(statement.body, printing);
    case 'for-of': {
      const keyword = statement.binding === 'outer' ? '' : `${statement.binding ?? 'const'} `;
      const head = [`for (${keyword}${printPattern(statement.target, printing)} of `, print(statement.list), ') '];
      return [labelOf(statement), head, printBlock(statement.body, printing)];
    }
    case 'for': {
      const { start, test, step } = statement;
      const ended = { ...printing, style: { ...printing.style, semicolons: true } };
      const rest = [test ? [' ', print(test)] : '', ';', step ? [' ', print(step)] : ''];
      const head = ['for (', start ? printStatement(start, ended) : ';', rest, ') '];
      return [labelOf(statement), head, printBlock(statement.body, printing)];
    }
    case 'while':
      return [labelOf(statement), 'while (', print(statement.test), ') ', printBlock(statement.body, printing)];
    case 'switch': {
      const cases = statement.cases.map(({ tests, body }) => [
        tests.length === 0 ? [HARD, 'default:'] : tests.map((test) => [HARD, 'case ', print(test), ':']),
        body.some(({ kind }) => kind === 'const' || kind === 'let')
          ? [' ', printBlock(body, printing)]
          : indent(body.length === 0 ? '' : HARD, printStatementsLayout(body, printing)),
      ]);
      return ['switch (', print(statement.value), ') {', indent(cases), HARD, '}'];
    }
    case 'try': {
      const { body, caught, always } = statement;
      const binding = caught?.name === undefined ? '' : `(${printing.localName(caught.name)}) `;
      return [
        ['try ', printBlock(body, printing)],
        caught ? [' catch ', binding, printBlock(caught.body, printing)] : '',
        always ? [' finally ', printBlock(always, printing)] : '',
      ];
    }
    case 'function':
      return printFunction(statement, printing);
    case 'return':
    case 'throw':
      return [statement.kind, statement.value ? [' ', print(statement.value)] : '', end];
    case 'break':
    case 'continue':
      return [statement.kind, statement.label === undefined ? '' : ` ${statement.label}`, end];
    case 'comment':
      return lineComment(statement.text);
    case 'blank':
      return '';
  }
}

function labelOf({ label }: { label?: string }): string {
  return label === undefined ? '' : `${label}: `;
}

function printFunction(
  { name, parameters, returns, body }: Statement & { kind: 'function' },
  printing: Printing,
): Layout {
  const typed = (type: string | undefined) => (printing.typescript && type !== undefined ? `: ${type}` : '');
  const list = parameters.map((each) => [
    `${each.rest ? '...' : ''}${printing.localName(each.name)}${typed(each.type)}`,
    each.fallback ? [' = ', printExpressionLayout(each.fallback, printing)] : '',
  ]);
  const head = `${awaits(body) ? 'async ' : ''}function ${printing.localName(name)}(`;
  return [head, joined(', ', list), `)${typed(returns)} `, printBlock(body, printing)];
}

function firstText(layout: Layout): string {
  if (typeof layout === 'string') return layout;
  if (Array.isArray(layout)) return layout.map(firstText).find((text) => text !== '') ?? '';
  return layout.kind === 'group' ? firstText(layout.choices[0] ?? '') : '';
}
