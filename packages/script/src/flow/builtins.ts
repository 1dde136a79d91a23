import {
  plainText,
  type Arithmetic,
  type Assignment,
  type SimpleCommand,
  type Span,
  type Subscript,
  type Word,
} from '@debash/shell';
import { parseArithmetic } from '@debash/shell/script';
import { flagsOf, isName, literalText, type Call } from '../source/commands.ts';
import {
  SHELL_PARAMETERS,
  traceArithmetic,
  traceAssignment,
  tracePresence,
  traceSubscript,
  traceWord,
} from './expansions.ts';
import { DEFAULT_IFS } from './facts.ts';
import { knownPath } from './known-text.ts';
import { readOptions } from './set-options.ts';
import { traceSource } from './sourcing.ts';
import { copyOf, UNSET, type State } from './state.ts';
import { bindingOf, changeSlot, declineAt, markExported, mayTrap, read, slotOf, write, type Tracer } from './tracer.ts';
import { traceTrap } from './traps.ts';

type Effect = (call: Call, command: SimpleCommand, tracer: Tracer) => void;

/** An effect that comes after the arguments have been expanded in the ordinary way. */
const afterArguments =
  (effect: Effect): Effect =>
  (call, command, tracer) => {
    for (const word of call.args) traceWord(word, tracer, true);
    effect(call, command, tracer);
  };

/** What each builtin does to variables, to options and to the way on. */
export const EFFECTS: ReadonlyMap<string, Effect> = new Map<string, Effect>([
  ...['local', 'declare', 'typeset', 'export', 'readonly'].map((name) => [name, traceDeclaration] as const),
  ...['source', '.'].map(
    (name) => [name, afterArguments(({ args }, command, tracer) => traceSource(command, args, tracer))] as const,
  ),
  ...['cd', 'pushd', 'popd'].map((name) => [name, afterArguments(traceMove)] as const),
  ...['exit', 'return', 'break', 'continue', 'exec'].map((name) => [name, afterArguments(traceJump)] as const),
  ...['set', 'shopt'].map((name) => [name, afterArguments(traceSet)] as const),
  ...['read', 'mapfile', 'readarray', 'getopts', 'printf'].map((name) => [name, afterArguments(traceInput)] as const),
  ...['test', '['].map((name) => [name, traceBracket] as const),
  ['trap', ({ args }, command, tracer) => traceTrap(command, args, tracer)],
  ['shift', afterArguments(traceShift)],
  ['unset', traceUnset],
  ['let', ({ args }, _, tracer) => args.forEach((word) => traceArithmetic(arithmeticOf(word), tracer))],
]);

const PARSED = new WeakMap<Word, Arithmetic | undefined>();

/** A word that a builtin reads as arithmetic. It is parsed once, since facts are kept by node. */
export function arithmeticOf(word: Word): Arithmetic | undefined {
  const pieces = word.parts.map((part) => {
    if (part.kind === 'literal') return part.text;
    return part.kind === 'parameter' && !part.operator && !part.subscript ? `\${${part.name}}` : undefined;
  });
  if (!PARSED.has(word))
    PARSED.set(word, pieces.includes(undefined) ? undefined : parseArithmetic(pieces.join(''), word.span));
  return PARSED.get(word);
}

/** The operand of `unset`. */
export function unsetTarget(word: Word): { name: string; subscript?: Subscript } | undefined {
  const value = arithmeticOf(word);
  return value?.kind === 'variable' ? value.parameter : undefined;
}

/** The assignment that an operand of `export` or its kin makes, also where all of it is quoted. */
export function assignmentOf(word: Word): Assignment | undefined {
  const [first, ...others] = word.parts;
  const [, name, text = ''] = (first?.kind === 'literal' && /^([A-Za-z_]\w*)=(.*)$/s.exec(first.text)) || [];
  if (first?.kind === 'literal' && name !== undefined) {
    word.assignment ??= { name, value: { parts: [{ ...first, text }, ...others], span: word.span }, span: word.span };
  }
  return word.assignment;
}

function traceDeclaration({ name: builtin, args }: Call, command: SimpleCommand, tracer: Tracer): void {
  const { flags, operands } = flagsOf(args);
  const owner = tracer.calls.at(-1);
  const isLocal = owner !== undefined && builtin !== 'export' && builtin !== 'readonly' && !flags.has('g');
  if (builtin === 'local' && !owner) declineAt(command, '`local` stands outside a function', tracer);
  if ([...flags.keys()].some((flag) => !'aAirxg'.includes(flag))) return;
  for (const word of operands) {
    const assignment = assignmentOf(word);
    const name = assignment?.name ?? literalText(word);
    if (!isName(name)) {
      traceWord(word, tracer, true);
      continue;
    }
    const declare = () => {
      if (isLocal) declareLocal(word, name, tracer);
      const binding = bindingOf(name, tracer);
      if (flags.has('a') || flags.has('A')) binding.form = flags.has('A') ? 'table' : 'array';
      if (flags.has('i')) binding.isInteger = true;
      if (builtin === 'export' || flags.has('x')) markExported(name, tracer);
    };
    if (assignment) traceAssignment(assignment, tracer, declare);
    else declare();
    if (assignment || SHELL_PARAMETERS.has(name)) continue;
    if (builtin === 'export' || flags.has('x')) read(word, name, 'presence', tracer, { isStrict: false });
    else if (isLocal) read(word, name, undefined, tracer);
  }
}

function declareLocal(word: Word, name: string, tracer: Tracer): void {
  const { state } = tracer.now;
  const owner = tracer.calls.at(-1);
  const binding = owner?.locals.get(name) ?? { name, owner };
  owner?.locals.set(name, binding);
  if (state.scope.get(name) === binding) return changeSlot(name, { isDeclared: true }, tracer);
  const { mayBeExported } = slotOf(name, tracer);
  state.scope = new Map(state.scope).set(name, binding);
  state.slots.set(binding, { ...UNSET, isDeclared: true, mayBeExported });
  if (name === 'IFS' && !word.assignment) changeSlot(name, { mayBeSet: true, known: DEFAULT_IFS }, tracer);
}

function traceMove({ name, args }: Call, _: SimpleCommand, tracer: Tracer): void {
  const [folder] = flagsOf(args).operands;
  tracer.now.state.folder = {
    path: name !== 'popd' && folder && plainText(folder) !== '-' ? knownPath(folder, tracer) : undefined,
  };
}

function traceJump({ name, args: [first] }: Call, _: SimpleCommand, tracer: Tracer): void {
  const { state } = tracer.now;
  if (name === 'exec' && !first) return;
  if (!first && (name === 'exit' || name === 'return')) for (const each of state.last) tracer.facts.observed.add(each);
  if (name === 'exit') mayTrap(tracer, (event) => event === 'EXIT');
  const loop = tracer.loops.at(-Math.min(Number((first && plainText(first)) ?? 1), tracer.loops.length));
  const ways: Record<string, State[] | undefined> = {
    return: tracer.returns,
    break: loop?.breaks,
    continue: loop?.continues,
  };
  const way = name === 'exit' || name === 'exec' ? (tracer.subshell?.exits ?? []) : ways[name ?? ''];
  way?.push(copyOf(state));
  state.isDead = way !== undefined;
}

function traceSet({ name, args }: Call, command: SimpleCommand, tracer: Tracer): void {
  const { changes, argumentsAt } = readOptions(name === 'set' ? 'set' : 'shopt', args.map(plainText));
  const { state } = tracer.now;
  state.options = { ...state.options, ...Object.fromEntries(changes) };
  const isInside = tracer.calls.length > 0 || tracer.subshell !== undefined;
  if (isInside && changes.some(([option, isOn]) => option === 'errexit' && isOn)) tracer.facts.setsErrexitInside = true;
  if (argumentsAt !== undefined) write(command, '@', { kind: 'unknown' }, tracer);
}

function traceShift({ args: [first] }: Call, command: SimpleCommand, tracer: Tracer): void {
  const { count } = slotOf('@', tracer);
  const taken = Number((first ? plainText(first) : 1) ?? Infinity);
  read(command, '@', 'text', tracer, { isSet: count >= taken });
  changeSlot('@', { count: Math.max(0, count - taken), mayBeSet: true }, tracer);
}

/** The words that name the variables which a builtin fills. A `read` with none fills `REPLY`. */
export function inputTargets({ name, args }: Call): { words: Word[]; isArray: boolean } {
  if (name === 'getopts') return { words: args.slice(1, 2), isArray: false };
  const { flags, operands } = flagsOf(
    name === 'printf' ? args.slice(0, 2) : args,
    name === 'read' ? 'adinNptu' : 'vdnOsuCc',
  );
  const flagged = flags.get(name === 'printf' ? 'v' : 'a');
  if (name === 'printf') return { words: flagged ? [flagged] : [], isArray: false };
  return { words: flagged ? [flagged] : operands, isArray: flagged !== undefined || name !== 'read' };
}

function traceInput(call: Call, command: SimpleCommand, tracer: Tracer): void {
  const { words, isArray } = inputTargets(call);
  const fill = (node: Span | SimpleCommand, name: string) => {
    if (isArray) bindingOf(name, tracer).form = 'array';
    write(node, name, { kind: 'unknown' }, tracer);
  };
  for (const word of words) {
    const name = literalText(word);
    if (isName(name) && name !== '_') fill(word.span, name);
  }
  if (call.name === 'getopts') {
    if (call.args.length === 2) read(call.args[0] ?? command, '@', 'text', tracer);
    fill(command, 'OPTARG');
  } else if (words.length === 0 && call.name !== 'printf') fill(command, isArray ? 'MAPFILE' : 'REPLY');
}

function traceBracket({ args }: Call, _: SimpleCommand, tracer: Tracer): void {
  for (const [at, word] of args.entries()) {
    const before = args[at - 1];
    if (before && plainText(before) === '-v') tracePresence(word, tracer);
    else traceWord(word, tracer);
  }
}

function traceUnset({ args }: Call, _: SimpleCommand, tracer: Tracer): void {
  const { flags, operands } = flagsOf(args);
  for (const word of operands) {
    const { name, subscript } = unsetTarget(word) ?? {};
    if (name === undefined) continue;
    if (flags.has('f'))
      tracer.now.state.functions = new Map([...tracer.now.state.functions].filter(([each]) => each !== name));
    else if (name === 'IFS') changeSlot(name, { mayBeSet: true, known: DEFAULT_IFS }, tracer);
    else if (subscript) {
      traceSubscript(name, subscript, tracer);
      bindingOf(name, tracer).isSparse = true;
      read(word, name, 'text', tracer, { isStrict: false, writes: { kind: 'unknown' } });
      changeSlot(name, { mayBeSet: true }, tracer);
    } else if (!SHELL_PARAMETERS.has(name)) {
      write(word, name, { kind: 'nothing' }, tracer);
      changeSlot(name, { isExported: false, mayBeExported: false }, tracer);
    }
  }
}
