import { ts } from 'ts-morph';
import { methodCall } from '../syntax/nodes.ts';
import type { Text } from '../text.ts';
import { typeOf } from '../types/type-of.ts';
import { source, type Source } from '../values/value.ts';
import { readJoin } from './joins.ts';
import { derived, readMethod, splitAndJoined } from './string-methods.ts';
import { weigh } from './name-signs.ts';
import { ONE_PATH, OUTPUT } from './origins.ts';
import { factsOfOutput } from './outputs.ts';
import { knownStrings, literalsIn, unknownsIn } from './query.ts';
import { literal, type Reader, readPart, unknown } from './reader.ts';
import { externalName } from '../values/search.ts';
import { factsOfCallee, isOwnFunction } from './callees.ts';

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
  if (facts) return unknown(call, reader, facts === OUTPUT ? factsOfOutput(source(call, from.frame), reader) : facts);
  if (first && name === 'String')
    return {
      kind: 'reference',
      target: reader.read(source(first, from.frame), reader),
      node: call,
      declaration: undefined,
    };
  if (first && name === 'JSON.stringify') {
    const stringified = part(first);
    const words = { count: 'several', by: 'quotes', sign: 'the quotes that `JSON.stringify` adds' } as const;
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
    const telling = inputs
      .flatMap(unknownsIn)
      .map(({ words }) => words)
      .filter(({ count, by }) => count === 'several' && by !== 'name' && by !== 'limit');
    return derived(
      call,
      inputs,
      { ...reader, names: reader.names.slice(0, -1) },
      { ...(telling.length > 0 ? { words: weigh(telling) } : { ...ONE_PATH, shaped: false }), literals },
    );
  }

  const method = methodCall(call);
  if (method?.name === 'join' && call.arguments.length <= 1 && !splitAndJoined(method)) {
    const [separator, ...others] = first ? (knownStrings(part(first)) ?? []) : [','];
    if (separator !== undefined && others.length === 0)
      return readJoin(source(method.receiver, from.frame), separator, call, reader);
  }
  const isTakenOut = /^(get|pop|shift|at|find)$/.test(method?.name ?? '');
  if (isTakenOut || isOwnFunction(source(call.expression, from.frame), reader)) return undefined;
  const literals = call.arguments
    .filter(ts.isStringLiteralLike)
    .flatMap(({ text }) => (/[*$~]/.test(text) ? [text] : []));
  return (method && readMethod(method, from, reader)) ?? unknown(call, reader, { literals });
}

/** Only `%s`, and `%d` of a number, are the same as a template. */
function readFormat(call: ts.CallExpression, { frame }: Source, reader: Reader): Text | undefined {
  const [format, ...values] = call.arguments;
  const [text, ...others] = (format && knownStrings(readPart(source(format, frame), reader))) ?? [];
  if (!format || text === undefined || others.length > 0 || values.length === 0 || values.some(ts.isSpreadElement))
    return undefined;
  let isExact = ts.isStringLiteralLike(format);
  const parts = text.split(/(%[sdifjoOc%])/).map((piece, at): Text => {
    const value = at % 2 === 1 && piece !== '%%' ? values.shift() : undefined;
    if (!value) return literal(at % 2 === 1 && piece === '%%' ? '%' : piece, format, reader);
    isExact &&= piece === '%s' || (piece === '%d' && typeOf(value) === 'number');
    return /[dif]/.test(piece) ? unknown(value, reader, { safety: 'inert' }) : readPart(source(value, frame), reader);
  });
  const rest = values.flatMap((value) => [literal(' ', call, reader), readPart(source(value, frame), reader)]);
  return { kind: 'concatenation', parts: [...parts, ...rest], node: call, ...(isExact ? {} : { opaque: 'sum' }) };
}
