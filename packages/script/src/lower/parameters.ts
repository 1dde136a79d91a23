import { unquotedText, type Parameter, type Word } from '@debash/shell';
import { build, type Expression } from '@debash/translate';
import { isPositional, SHELL_PARAMETERS } from '../flow/expansions.ts';
import { apart, declineAt, emit, faultStatus, inOrder, mutable, type Context, type Text } from './context.ts';
import { isLiteral } from './inert.ts';
import { ownPath } from './own-place.ts';
import { edited } from './patterns.ts';
import { STATUS_ID } from './results.ts';
import { accessAt, assigned, heldBy, placeOf, required, type Access, type Held } from './storage.ts';
import { asString, ENV, isFilled, numberText, orEmpty, PROCESS, stringText, textOfLiteral } from './text.ts';

const {
  arrow,
  assign,
  binary,
  builtin,
  call,
  conditional,
  global,
  helper,
  index,
  literal,
  local,
  member,
  method,
  statement,
} = build;

/** A `string[]`. */
export interface Items {
  items: Expression;
}

const math = (name: string, value: Expression) => method(global('Math'), name, value);
const idOf = (name: string) => numberText(helper('userId', ...(name === 'UID' ? ['real'] : [])));

/** The parameters that a shell keeps itself. One that gives `undefined` is declined. */
const OWN: Readonly<Record<string, (part: Parameter, cx: Context) => Text | Items | undefined>> = {
  '?': () => numberText(local(STATUS_ID)),
  $: (_, cx) => numberText(member(PROCESS, cx.signals.length > 0 ? 'ppid' : 'pid')),
  0: (part, cx) => stringText(ownPath(part, cx)),
  BASH_SOURCE: (part, cx) => (isFirstItem(part) ? stringText(ownPath(part, cx)) : undefined),
  PWD: () => stringText(helper('pwd')),
  RANDOM: () => numberText(math('floor', binary(method(global('Math'), 'random'), '*', 32768))),
  SECONDS: () => numberText(math('floor', method(PROCESS, 'uptime'))),
  UID: () => idOf('UID'),
  EUID: () => idOf('EUID'),
  PPID: (_, cx) => (cx.signals.length > 0 ? undefined : numberText(member(PROCESS, 'ppid'))),
  OSTYPE: () => stringText(helper('systemType')),

  OPTIND: () => numberText(helper('optionIndex')),
  PIPESTATUS: () => ({ items: helper('stageStatuses') }),
  IFS: (_, cx) => (cx.moment.ifs === undefined ? undefined : stringText(literal(cx.moment.ifs))),
  LINENO: (part, cx) => numberText(cx.trap?.line ?? literal(cx.sources.lineOf(part.span))),
  BASH_COMMAND: (_, cx) => cx.trap?.command && stringText(cx.trap.command),
  FUNCNAME: (part, cx) =>
    cx.frame.name !== undefined && isFirstItem(part) ? stringText(literal(cx.frame.name)) : undefined,
};

/** What only Bash would give a value. */
const BASH_ONLY =
  /^(_|BASH(_(?!REMATCH$|ENV$)\w+|PID|OPTS)?|SHELLOPTS|DIRSTACK|GROUPS|EPOCH\w+|SRANDOM|HOSTTYPE|MACHTYPE|COMP_\w+)$/;

function isFirstItem({ subscript }: Parameter): boolean {
  return subscript === undefined || (typeof subscript === 'object' && unquotedText(subscript.key) === '0');
}

/** Whether the parameter stands for all the items of a list. */
export function isList({ name, subscript, operator }: Parameter): boolean {
  return operator !== 'length' && (name === '@' || name === '*' || subscript === '@' || subscript === '*');
}

function itemsOfVariable({ variable }: Access): Expression {
  const place = placeOf(variable);
  if (variable.type === 'table') return helper('valuesOf', place);
  return variable.isSparse ? method(global('Object'), 'values', place) : place;
}

/** The item that a subscript picks, as something that can also be assigned to unless the variable is a table. */
export function itemOf(
  { variable }: Access,
  part: Pick<Parameter, 'subscript' | 'span'>,
  cx: Context,
): { key: Expression; item: Expression } {
  const place = placeOf(variable);
  const subscript = typeof part.subscript === 'object' ? part.subscript : undefined;
  if (variable.type === 'table') {
    const key = subscript ? asString(cx.lower.text(subscript.key, cx)) : literal('0');
    return { key, item: method(place, 'get', key) };
  }
  if (subscript && !subscript.position)
    declineAt(part, 'this index is no arithmetic, and the array was not declared with `-A`', cx);
  const position = subscript?.position ? cx.lower.arithmetic(subscript.position, cx) : literal(0);
  const back = position.kind === 'literal' && Number(position.value) < 0 ? -Number(position.value) : undefined;
  const key = back === undefined ? position : binary(member(place, 'length'), '-', back);
  return { key, item: index(place, key) };
}

/** What the parameter holds, before any operator. */
export function contentOf(part: Parameter, cx: Context): Held | Items {
  const { name, subscript, indirect } = part;
  const access = accessAt(part, cx);
  const missing = (code: Expression): Held => ({ code, type: 'string', mayBeUndefined: true });
  if (SHELL_PARAMETERS.has(name) || BASH_ONLY.test(name) || !access) {
    const own = OWN[name]?.(part, cx);
    if (own === undefined)
      declineAt(part, `\`$${name}\` tells of the shell itself, which the program does not have`, cx);
    if (!own || !('items' in own)) return { ...(own ?? stringText(literal(''))), mayBeUndefined: false };
    if (typeof subscript === 'string') return own;
    return missing(index(own.items, subscript?.position ? cx.lower.arithmetic(subscript.position, cx) : 0));
  }
  const place = placeOf(access.variable);
  if (indirect) return indirectly(part, access, cx);
  if (name === 'HOSTNAME' && !access.use.mayBeSet)
    return {
      code: binary(member(ENV, name), '??', call(builtin('node:os', 'hostname'))),
      type: 'string',
      mayBeUndefined: false,
    };
  if (name === '#') return { ...numberText(member(place, 'length')), mayBeUndefined: false };
  if (isPositional(name))
    return isList(part) || /^[@*]$/.test(name) ? { items: place } : missing(index(place, Number(name) - 1));
  if (typeof subscript === 'string') return { items: itemsOfVariable(access) };
  return subscript ? missing(itemOf(access, part, cx).item) : heldBy(access);
}

function indirectly(part: Parameter, access: Access, cx: Context): Held | Items {
  const place = placeOf(access.variable);
  if (part.name === '#') return { code: method(place, 'at', -1), type: 'string', mayBeUndefined: true };
  if (typeof part.subscript === 'string')
    return {
      items: access.variable.type === 'table' ? helper('keysOf', place) : method(global('Object'), 'keys', place),
    };
  const target = isPositional(part.name)
    ? stringText(orEmpty(index(place, Number(part.name) - 1)))
    : required(heldBy(access), access.use, part, cx);
  const { values, isNumber } = cx.variables.shapeAt(part);
  const mayMeanOwn = ({ name, storage, uses }: Access['variable']) =>
    storage !== 'env' &&
    /^[A-Z]/.test(name) &&
    uses.some(({ writes, isExported }) => writes && !isExported) &&
    (values?.includes(name) ?? true);
  const namesOwn = values?.some((value) =>
    cx.variables.all.some(({ name, storage }) => name === value && storage !== 'env'),
  );
  if (
    isNumber ||
    namesOwn ||
    cx.variables.all.some(mayMeanOwn) ||
    cx.variables.all.some((each) => each.storage !== 'env' && cx.facts.mentioned.has(each.name))
  ) {
    declineAt(
      part,
      `\`\${!${part.name}}\` may name a variable of the script, and only those of the environment can be looked up by name`,
      cx,
    );
  }
  return { code: index(ENV, asString(target)), type: 'string', mayBeUndefined: true };
}

export function expandParameter(part: Parameter, cx: Context): Text | Items {
  const { operator } = part;
  const content = contentOf(part, cx);
  if (operator !== undefined && /^:?[-+=?]$/.test(operator)) return withDefault(part, content, cx);
  if ('items' in content) return operatedItems(part, content.items, cx);
  const use = cx.facts.uses.get(part);
  const text = use
    ? required(content, use, part, cx)
    : content.mayBeUndefined
      ? stringText(orEmpty(content.code))
      : content;
  const result = operator === undefined ? text : operated(part, asString(text), cx);
  return { ...result, code: inOrder(result.code, cx) };
}

function operatedItems(part: Parameter, items: Expression, cx: Context): Text | Items {
  if (part.operator === undefined) return { items };
  if (part.operator === 'length') return numberText(member(items, 'length'));
  if (part.slice) return { items: sliced(items, part, cx) };
  return { items: method(items, 'map', arrow(['item'], operated(part, local('item'), cx).code)) };
}

function operated(part: Parameter, text: Expression, cx: Context): Text {
  const { operator = '', operand, replacement } = part;
  if (operator === 'length') return numberText(member(build.array([build.spread(text)]), 'length'));
  if (part.slice) return stringText(sliced(text, part, cx));
  if (/^[#%/]/.test(operator) && operand) {
    if (replacement && unquotedText(replacement).includes('&'))
      declineAt(part, 'versions of Bash disagree on `&` in a replacement; quote it', cx);
    return stringText(edited(text, operator, operand, replacement && cx.lower.text(replacement, cx), cx));
  }
  if (/^[\^,]/.test(operator) && !operand?.parts.length) {
    const change = (code: Expression) => method(code, operator.startsWith('^') ? 'toUpperCase' : 'toLowerCase');
    return stringText(
      operator.length === 2
        ? change(text)
        : method(text, 'replace', build.regex('^.', 'u'), arrow(['first'], change(local('first')))),
    );
  }
  declineAt(part, `\`${cx.sources.textOf(part.span)}\` is an expansion that is not converted`, cx);
  return stringText(text);
}

function sliced(whole: Expression, { slice, name }: Parameter, cx: Context): Expression {
  const [given = literal(0), length] = [slice?.offset, slice?.length].map(
    (each) => each && cx.lower.arithmetic(each, cx),
  );
  const countOf = (code: Expression | undefined) => (code?.kind === 'literal' ? Number(code.value) : NaN);
  // The arguments are counted from `$0`.
  if ((name === '@' || name === '*') && !(countOf(given) < 0)) {
    if (!(countOf(given) > 0))
      return helper(
        'sliceOf',
        build.array([helper('scriptPath'), build.spread(whole)]),
        given,
        ...(length ? [length] : []),
      );
  }
  const offset = (name === '@' || name === '*') && countOf(given) > 0 ? literal(countOf(given) - 1) : given;
  const start = countOf(offset);
  if (start >= 0 && !length) return method(whole, 'slice', start);
  if (start >= 0 && countOf(length) >= 0) return method(whole, 'slice', start, start + countOf(length));
  return helper('sliceOf', whole, offset, ...(length ? [length] : []));
}

/** Whether the parameter counts as having a value, for `:-` and its kin. */
export function hasValue({ operator = '' }: Parameter, content: Held | Items): Expression {
  const needsText = operator.startsWith(':');
  if ('items' in content)
    return needsText ? method(content.items, 'join', ' ') : binary(member(content.items, 'length'), '>', 0);
  if (needsText) return isFilled(content);
  return content.mayBeUndefined ? binary(content.code, '!==', literal(undefined)) : literal(true);
}

function withDefault(part: Parameter, content: Held | Items, cx: Context): Text | Items {
  const { operator = '', name, span } = part;
  const operand: Word = part.operand ?? { parts: [], span };
  const test = hasValue(part, content);
  const [before, other] = apart(cx, (inner): Text => {
    const text = cx.lower.text(operand, inner);
    const access = accessAt(part, cx);
    if (operator.endsWith('=') && access) return assigned(access, text);
    if (!operator.endsWith('?')) return text;
    const message = build.template(
      `${isPositional(name) ? '$' : ''}${name}: `,
      operand.parts.length > 0 ? text.code : 'not set',
    );
    return stringText(helper('abort', message, ...(faultStatus(cx) === 1 ? [] : [faultStatus(cx)])));
  });
  const isAlternative = operator.endsWith('+');
  if ('items' in content && !isAlternative && before.length === 0)
    return { items: conditional(test, content.items, build.array([asString(other)])) };
  const own: Text = 'items' in content ? stringText(method(content.items, 'join', ' ')) : content;
  if (before.length > 0) {
    const value = mutable(
      isAlternative ? literal('') : orEmpty(asString(own)),
      name.replace(/^\W$|^\d+$/, 'value').toLowerCase(),
      cx,
      'string',
    );
    emit(
      cx,
      build.when(isAlternative ? test : build.not(test), [...before, statement(assign(value, asString(other)))]),
    );
    return stringText(value);
  }
  if (isAlternative) return stringText(inOrder(conditional(test, asString(other), ''), cx));
  if (own.type !== 'string' || isLiteral(test, true)) return own;
  if (textOfLiteral(other) === '')
    return 'items' in content || !content.mayBeUndefined ? own : stringText(orEmpty(own.code));
  return stringText(inOrder(binary(own.code, operator.startsWith(':') ? '||' : '??', asString(other)), cx));
}
