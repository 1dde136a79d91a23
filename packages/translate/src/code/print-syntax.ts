import { escapeText, isIdentifier, lineComment, regexLiteral, stringLiteral } from './literals.ts';
import { operandNeedsParentheses, PRECEDENCE, precedenceOf } from './precedence.ts';
import type { Style } from './style.ts';
import type { Entry, Expression, Import, Pattern, Statement } from './syntax.ts';
import { awaits } from './walk.ts';

export interface Printing {
  style: Style;
  typescript: boolean;
  /** The white space that the current line starts with. */
  margin: string;
  nameOf(of: Import | { kind: 'global'; name: string }): string;
  localName(name: string): string;
}

type Of<Kind extends (Expression | Statement)['kind']> = (Expression | Statement) & { kind: Kind };

/** Only blocks take more than a line. Breaking long lines is left to Prettier. */
export function expressionText(expression: Expression, printing: Printing): string {
  const print = (each: Expression, least = 0) => operandText(each, least, printing);
  const list = (items: readonly Expression[]) => items.map((item) => print(item)).join(', ');
  switch (expression.kind) {
    case 'literal':
      return typeof expression.value === 'string'
        ? stringLiteral(expression.value, printing.style)
        : String(expression.value);
    case 'regex':
      return regexLiteral(expression.source, expression.flags);
    case 'template':
      return `\`${expression.parts.map((part) => (typeof part === 'string' ? escapeText(part, '`') : `\${${print(part)}}`)).join('')}\``;
    case 'array':
      return `[${list(expression.items)}]`;
    case 'object':
      return braced(
        expression.entries.map((entry) => entryText(entry, printing)),
        printing.style,
      );
    case 'spread':
      return `...${print(expression.value, expression.value.kind === 'user' ? PRECEDENCE.unary : PRECEDENCE.conditional + 2)}`;
    case 'local':
      return printing.localName(expression.name);
    case 'global':
    case 'import':
      return printing.nameOf(expression);
    case 'user':
      return userText(expression, printing);
    case 'member':
      return `${print(expression.object, PRECEDENCE.primary)}${expression.optional ? '?.' : '.'}${expression.name}`;
    case 'index':
      return `${print(expression.object, PRECEDENCE.primary)}[${print(expression.index)}]`;
    case 'call':
    case 'new':
      return `${expression.kind === 'new' ? 'new ' : ''}${print(expression.callee, PRECEDENCE.primary)}(${list(expression.args)})`;
    case 'arrow':
      return arrowText(expression, printing);
    case 'unary': {
      const isWord = ['typeof', 'void', 'delete'].includes(expression.operator);
      const isSign = expression.operator === '-' || expression.operator === '+';
      return expression.operator + (isWord ? ' ' : '') + print(expression.value, PRECEDENCE.unary + (isSign ? 1 : 0));
    }
    case 'update': {
      const target = print(expression.target, PRECEDENCE.primary);
      return expression.prefix ? expression.operator + target : target + expression.operator;
    }
    case 'binary': {
      const { operator } = expression;
      const side = (which: 'left' | 'right') =>
        operandNeedsParentheses(operator, expression[which], which)
          ? `(${print(expression[which])})`
          : print(expression[which]);
      return `${side('left')} ${operator} ${side('right')}`;
    }
    case 'assign':
      return `${print(expression.target)} ${expression.operator} ${print(expression.value)}`;
    case 'conditional': {
      const least = PRECEDENCE.operation;
      return `${print(expression.test, least)} ? ${print(expression.yes, least)} : ${print(expression.no)}`;
    }
    case 'await':
      return `await ${print(expression.value, PRECEDENCE.unary)}`;
  }
}

function operandText(expression: Expression, least: number, printing: Printing): string {
  const text = expressionText(expression, printing);
  return precedenceOf(expression) < least ? `(${text})` : text;
}

function userText({ text, margin }: Of<'user'>, printing: Printing): string {
  return margin === undefined
    ? text
    : text.replace(new RegExp(`\\n${margin}(?![\\r\\n])`, 'g'), `\n${printing.margin}`);
}

function braced(items: readonly string[], { bracketSpacing }: Style): string {
  return items.length > 0 && bracketSpacing ? `{ ${items.join(', ')} }` : `{${items.join(', ')}}`;
}

function entryText(entry: Entry, printing: Printing): string {
  if ('spread' in entry) return expressionText({ kind: 'spread', value: entry.spread }, printing);
  const { key } = entry;
  const value = expressionText(entry.value, printing);
  if (value === key && entry.value.kind !== 'literal') return value;
  // Written plainly, this key would set the object's prototype.
  if (key === '__proto__') return `[${stringLiteral(key, printing.style)}]: ${value}`;
  return `${isIdentifier(key) ? key : stringLiteral(key, printing.style)}: ${value}`;
}

function arrowText({ parameters, body }: Of<'arrow'>, printing: Printing): string {
  const bare = parameters.length === 1 && typeof parameters[0] === 'string' && printing.style.arrowParens === 'avoid';
  const list = parameters.map((each) => patternText(each, printing)).join(', ');
  const head = `${awaits(body) ? 'async ' : ''}${bare ? list : `(${list})`} =>`;
  if (Array.isArray(body)) return `${head} ${blockText(body, printing)}`;
  const text = expressionText(body, printing);
  return text.startsWith('{') || body.kind === 'assign' ? `${head} (${text})` : `${head} ${text}`;
}

function patternText(pattern: Pattern, { localName, style }: Printing): string {
  if (typeof pattern === 'string') return localName(pattern);
  if ('items' in pattern) return `[${pattern.items.map((name) => localName(name)).join(', ')}]`;
  return braced(
    pattern.keys.map((key) => (localName(key) === key ? key : `${key}: ${localName(key)}`)),
    style,
  );
}

export function statementsText(statements: readonly Statement[], printing: Printing): string {
  const { newline } = printing.style;
  const separator = (statement: Statement) => {
    if (statement.kind === 'comment' && statement.trailing) return ' ';
    return statement.kind === 'blank' ? newline : newline + printing.margin;
  };
  return statements.map((each, at) => (at === 0 ? '' : separator(each)) + statementText(each, printing)).join('');
}

/** Text on new lines, one level further in. */
function indented(printing: Printing, print: (inner: Printing) => string): string {
  const inner = { ...printing, margin: printing.margin + printing.style.indent };
  return printing.style.newline + inner.margin + print(inner);
}

function blockText(statements: readonly Statement[], printing: Printing): string {
  const [only] = statements;
  if (statements.length === 1 && only?.kind === 'block') return blockText(only.body, printing);
  if (statements.length === 0) return '{}';
  return `{${indented(printing, (inner) => statementsText(statements, inner))}${printing.style.newline}${printing.margin}}`;
}

function statementText(statement: Statement, printing: Printing): string {
  const end = printing.style.semicolons ? ';' : '';
  const print = (expression: Expression) => expressionText(expression, printing);
  const block = (body: readonly Statement[]) => blockText(body, printing);
  switch (statement.kind) {
    case 'expression': {
      const text = print(statement.value);
      const whole = text.startsWith('{') ? `(${text})` : text;
      return (end === '' && /^[([`/+-]/.test(whole) ? ';' : '') + whole + end;
    }
    case 'const':
    case 'let': {
      const value = statement.value ? ` = ${print(statement.value)}` : '';
      return `${statement.kind} ${patternText(statement.target, printing)}${typeText(statement.type, printing)}${value}${end}`;
    }
    case 'if': {
      const head = `if (${print(statement.test)}) ${block(statement.yes)}`;
      const [nested] = statement.no;
      if (nested === undefined) return head;
      const isChained = statement.no.length === 1 && nested.kind === 'if';
      return `${head} else ${isChained ? statementText(nested, printing) : block(statement.no)}`;
    }
    case 'block':
      return block(statement.body);
    case 'for-of': {
      const keyword = statement.binding === 'outer' ? '' : `${statement.binding ?? 'const'} `;
      const head = `for (${keyword}${patternText(statement.target, printing)} of ${print(statement.list)})`;
      return `${labelOf(statement)}${head} ${block(statement.body)}`;
    }
    case 'for': {
      const { start, test, step } = statement;
      const first = start ? statementText(start, { ...printing, style: { ...printing.style, semicolons: true } }) : ';';
      const head = `for (${first}${test ? ` ${print(test)}` : ''};${step ? ` ${print(step)}` : ''})`;
      return `${labelOf(statement)}${head} ${block(statement.body)}`;
    }
    case 'while':
      return `${labelOf(statement)}while (${print(statement.test)}) ${block(statement.body)}`;
    case 'switch': {
      const cases = statement.cases.map((each) => indented(printing, (inner) => caseText(each, inner)));
      return `switch (${print(statement.value)}) {${cases.join('')}${printing.style.newline}${printing.margin}}`;
    }
    case 'try': {
      const { body, caught, always } = statement;
      const binding = caught?.name === undefined ? '' : `(${printing.localName(caught.name)}) `;
      const handler = caught ? ` catch ${binding}${block(caught.body)}` : '';
      return `try ${block(body)}${handler}${always ? ` finally ${block(always)}` : ''}`;
    }
    case 'function':
      return functionText(statement, printing);
    case 'return':
    case 'throw':
      return statement.kind + (statement.value ? ` ${print(statement.value)}` : '') + end;
    case 'break':
    case 'continue':
      return statement.kind + (statement.label === undefined ? '' : ` ${statement.label}`) + end;
    case 'comment':
      return lineComment(statement.text);
    case 'blank':
      return '';
  }
}

function caseText({ tests, body }: Of<'switch'>['cases'][number], printing: Printing): string {
  const labels = tests.length === 0 ? ['default:'] : tests.map((test) => `case ${expressionText(test, printing)}:`);
  const head = labels.join(printing.style.newline + printing.margin);
  if (body.some(({ kind }) => kind === 'const' || kind === 'let')) return `${head} ${blockText(body, printing)}`;
  return body.length === 0 ? head : head + indented(printing, (inner) => statementsText(body, inner));
}

function labelOf({ label }: { label?: string }): string {
  return label === undefined ? '' : `${label}: `;
}

function typeText(type: string | undefined, { typescript }: Printing): string {
  return typescript && type !== undefined ? `: ${type}` : '';
}

function functionText({ name, parameters, returns, body }: Of<'function'>, printing: Printing): string {
  const list = parameters.map((each) => {
    const fallback = each.fallback ? ` = ${expressionText(each.fallback, printing)}` : '';
    return `${each.rest ? '...' : ''}${printing.localName(each.name)}${typeText(each.type, printing)}${fallback}`;
  });
  const head = `${awaits(body) ? 'async ' : ''}function ${printing.localName(name)}(${list.join(', ')})`;
  return `${head}${typeText(returns, printing)} ${blockText(body, printing)}`;
}
