import { array, call, global, literal, spread, template } from '../code/build.ts';
import type { Expression } from '../code/syntax.ts';
import type { Argument, Value, ValueArgument } from './tool.ts';

export type SingleArgument = Exclude<Argument, { kind: 'list' }>;

export function textArgument(text: string): SingleArgument {
  return { kind: 'text', text };
}

/** One word made of text and values. */
export function argumentFrom(given: readonly (string | Value)[]): SingleArgument {
  const parts: (string | Value)[] = [];
  for (const part of given) {
    const last = parts.at(-1);
    if (typeof part === 'string' && typeof last === 'string') parts[parts.length - 1] = last + part;
    else if (part !== '') parts.push(part);
  }
  return parts.every((part) => typeof part === 'string') ? textArgument(parts.join('')) : { kind: 'value', parts };
}

/** The text that the word is known to start with. */
export function leadingText(argument: Argument): string {
  if (argument.kind === 'text') return argument.text;
  if (argument.kind === 'list') return argument.prefix;
  const [first] = argument.parts;
  return typeof first === 'string' ? first : '';
}

/** The word without the first `count` characters of its leading text. */
export function dropLeading(argument: SingleArgument, count: number): SingleArgument {
  if (argument.kind === 'text') return textArgument(argument.text.slice(count));
  return argumentFrom(
    argument.parts.map((part, at) => (at === 0 && typeof part === 'string' ? part.slice(count) : part)),
  );
}

/** The value that makes up the whole word, if one does. */
export function soleValue(argument: ValueArgument): Value | undefined {
  const [first] = argument.parts;
  return argument.parts.length === 1 && typeof first === 'object' ? first : undefined;
}

/** The word as an expression that is certain to be a string. */
export function stringOf(argument: SingleArgument): Expression {
  if (argument.kind === 'text') return literal(argument.text);
  const sole = soleValue(argument);
  if (sole) return sole.type === 'string' ? sole.code : call(global('String'), sole.code);
  return template(...argument.parts.map((part) => (typeof part === 'string' ? part : part.code)));
}

/** The word for a callee that is typed `string` but converts whatever it gets, as the runtime's functions do. */
export function looseOf(argument: SingleArgument): Expression {
  const sole = argument.kind === 'value' ? soleValue(argument) : undefined;
  return sole?.type === 'untyped' ? sole.code : stringOf(argument);
}

/** The words as the items of an array or a call, lists being spread. */
export function itemsOf(args: readonly Argument[]): Expression[] {
  return args.map((argument) => (argument.kind === 'list' ? spread(argument.code) : looseOf(argument)));
}

/** The words as one array. */
export function listOf(args: readonly Argument[]): Expression {
  const [first] = args;
  return args.length === 1 && first?.kind === 'list' ? first.code : array(itemsOf(args));
}
