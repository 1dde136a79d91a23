import { ts } from 'ts-morph';
import { hostOf } from '../host.ts';
import { matchesDeclared } from '../sites/declared.ts';
import { isFunction, methodCall } from '../syntax/nodes.ts';
import type { Text, Unknown } from '../text.ts';
import { returnedValues } from '../values/calls.ts';
import { itemsOf } from '../values/lists.ts';
import { externalName, resolveWhole } from '../values/resolve.ts';
import { source, type Source, UNSEEN, type Value } from '../values/value.ts';
import { derived, readMethod } from './methods.ts';
import { nameOf } from './names.ts';
import { factsOfName } from './origins.ts';
import { knownStrings, literalsIn } from './query.ts';
import { declaredTypes, isTypeScript, itemTypes } from '../types/declared.ts';
import { readDeclared, readValue } from './read.ts';
import { literal, type Reader, readPart, unknown } from './reader.ts';

const ESCAPED: Partial<Unknown> = {
  safety: 'escaped',
  words: { count: 'several', sign: 'it is already quoted' },
  shaped: true,
};
const PATH_FUNCTION =
  /^(path|upath|pathe)\.(posix\.|win32\.)?(join|resolve|dirname|basename|extname|relative|normalize)$/;

/** What a call gives, where that is known without following it into a function of the project. */
export function readCall(call: ts.CallExpression, from: Source, reader: Reader): Text | undefined {
  const [first] = call.arguments;
  const part = (node: ts.Node) => readPart(source(node, from.frame), reader);
  const name = externalName(call.expression) ?? '';
  const facts = factsOfCallee(call.expression, reader);
  if (first && /^@debash\/runtime\.shell(Escape|Quote)$/.test(name)) {
    return unknown(call, reader, { ...facts, protects: { value: part(first), quoting: 'none', exactly: true } });
  }
  if (facts) return unknown(call, reader, facts);
  if (first && name === 'String')
    return {
      kind: 'reference',
      target: reader.read(source(first, from.frame), reader),
      node: call,
      declaration: undefined,
    };
  if (first && name === 'JSON.stringify') {
    const stringified = part(first);
    const words = { count: 'several', sign: '`JSON.stringify` adds quotes' } as const;
    return derived(call, [stringified], reader, {
      words,
      shaped: true,
      literals: [],
      protects: call.arguments.length === 1 ? { value: stringified, quoting: 'none', exactly: false } : undefined,
    });
  }
  if (name === 'util.format') return readFormat(call, from, reader);
  if (PATH_FUNCTION.test(name)) {
    const inputs = [
      ...call.arguments.map(part),
      ...(name.endsWith('resolve') ? [unknown(call, { ...reader, names: [] })] : []),
    ];
    const literals = inputs.flatMap(literalsIn).filter(Boolean);
    // Its own name, such as `join` or `dirname`, says less than that it is a path.
    return derived(
      call,
      inputs,
      { ...reader, names: reader.names.slice(0, -1) },
      { words: { count: 'one', sign: 'it is a path' }, literals, shaped: false },
    );
  }

  const method = methodCall(call);
  if (method?.name === 'join' && call.arguments.length <= 1) {
    const [separator, ...others] = first ? (knownStrings(part(first)) ?? []) : [','];
    if (separator !== undefined && others.length === 0)
      return readJoin(source(method.receiver, from.frame), separator, call, reader);
  }
  if (isOwnFunction(source(call.expression, from.frame), reader)) return undefined;
  const literals = call.arguments
    .filter(ts.isStringLiteralLike)
    .flatMap(({ text }) => (/[*$~]/.test(text) ? [text] : []));
  return (method && readMethod(method, from, reader)) ?? unknown(call, reader, { literals });
}

function isOwnFunction(callee: Source, { search }: Reader): boolean {
  return resolveWhole(callee, search).some((value) => value.kind === 'source' && isFunction(value.node));
}

/** What is known of a function's results, whatever it is given. */
function factsOfCallee(callee: ts.Expression, reader: Reader): Partial<Unknown> | undefined {
  if (hostOf(callee).escapers.some((escaper) => matchesDeclared(callee, escaper))) return ESCAPED;
  const qualifiedName = externalName(callee);
  const facts = qualifiedName === undefined ? {} : factsOfName(callee.parent, qualifiedName);
  if (facts.safety || facts.words) return facts;
  const name = nameOf(callee) ?? '';
  if (!/escap|quot|saniti[sz]/i.test(name) || isOwnFunction(source(callee), reader)) return undefined;
  return /escap|quot/i.test(name) && /shell|bash|^sh|arg/i.test(name) ? ESCAPED : { ...ESCAPED, safety: 'sanitised' };
}

export function readJoin(list: Source, separator: string, node: ts.Node, outer: Reader): Text {
  const reader = { ...outer, names: [] };
  const { items, exact } = itemsOf(list, reader.search);
  const texts = items.map((item) => readItem(item, list, reader));
  const isOnTheSpot = ts.isArrayLiteralExpression(list.node) && !list.node.elements.some(ts.isSpreadElement) && exact;
  // `join` makes nothing of `undefined`, where a template makes a word of it.
  const mayBeNullish = texts.some((text) => text.kind === 'literal' && text.nullish);
  const place = reader.ownArguments ? { node, inWrapper: true as const } : { node };
  if (!isOnTheSpot || mayBeNullish)
    return {
      kind: 'join',
      list: list.node as ts.Expression,
      separator,
      items: texts.map(emptyIfNullish),
      exact,
      ...place,
    };
  const parts = texts.flatMap((text, at) => (at === 0 ? [text] : [literal(separator, node, reader), text]));
  return { kind: 'concatenation', parts, ...place };
}

function emptyIfNullish(text: Text): Text {
  if (text.kind === 'literal') return text.nullish ? { ...text, text: '' } : text;
  if (text.kind === 'reference') return { ...text, target: emptyIfNullish(text.target) };
  return text.kind === 'choice' ? { ...text, options: text.options.map(emptyIfNullish) } : text;
}

function readItem(item: Value, list: Source, reader: Reader): Text {
  if (item.kind !== 'unseen') return readValue(item, list.node, reader);
  const at = item.spread?.node ?? list.node;
  const { mappedBy } = item;
  if (!mappedBy) {
    const declared = isTypeScript(at)
      ? readDeclared(itemTypes(declaredTypes(at), 0), at as ts.Expression, reader)
      : undefined;
    if (declared) return declared;
    const name = nameOf(at);
    const { parameter } = item;
    const isRest = parameter && ts.isParameter(parameter.declaration) && parameter.declaration.dotDotDotToken;
    const one = name?.endsWith('s') ? name.slice(0, -1) : undefined;
    return readValue(isRest ? item : { ...item, parameter: undefined }, at, { ...reader, names: [one] });
  }
  const facts = factsOfCallee(mappedBy.node as ts.Expression, reader);
  if (facts || externalName(mappedBy.node) === 'Number') return unknown(at, reader, facts ?? { safety: 'inert' });
  const options = resolveWhole(mappedBy, reader.search).flatMap((fn) => {
    return fn.kind === 'source' && isFunction(fn.node)
      ? returnedValues({ fn: fn.node, args: [UNSEEN], outer: fn.frame })
      : [UNSEEN];
  });
  return { kind: 'choice', options: options.map((value) => readValue(value, at, reader)), node: at };
}

/** Only `%s` is the same as a template. */
function readFormat(call: ts.CallExpression, { frame }: Source, reader: Reader): Text | undefined {
  const [format, ...values] = call.arguments;
  const [text, ...others] = (format && knownStrings(readPart(source(format, frame), reader))) ?? [];
  if (!format || text === undefined || others.length > 0 || values.length === 0 || values.some(ts.isSpreadElement))
    return undefined;
  let isExact = ts.isStringLiteralLike(format);
  const parts = text.split(/(%[sdifjoOc%])/).map((piece, at): Text => {
    const value = at % 2 === 1 && piece !== '%%' ? values.shift() : undefined;
    if (!value) return literal(at % 2 === 1 && piece === '%%' ? '%' : piece, format, reader);
    isExact &&= piece === '%s';
    return /[dif]/.test(piece) ? unknown(value, reader, { safety: 'inert' }) : readPart(source(value, frame), reader);
  });
  const rest = values.flatMap((value) => [literal(' ', call, reader), readPart(source(value, frame), reader)]);
  return { kind: 'concatenation', parts: [...parts, ...rest], node: call, ...(isExact ? {} : { opaque: 'sum' }) };
}
