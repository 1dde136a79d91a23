import type { Arithmetic, Assignment, Parameter, Subscript, Test, Word, WordPart } from '@debash/shell';
import { isName, literalText, solePart } from '../source/commands.ts';
import type { Use } from './facts.ts';
import { knownText } from './known-text.ts';
import {
  bindingOf,
  changeSlot,
  declineAt,
  inSubshell,
  modeOf,
  perhaps,
  read,
  slotOf,
  write,
  type Tracer,
} from './tracer.ts';

/** Parameters that the shell keeps, and that are no variables of the program. */
export const SHELL_PARAMETERS = new Set([
  ...'0?$-',
  'BASH_SOURCE',
  'PWD',
  'RANDOM',
  'SECONDS',
  'UID',
  'EUID',
  'PPID',
  'OSTYPE',

  'LINENO',
  'BASH_COMMAND',
  'OPTIND',
  'PIPESTATUS',
  'FUNCNAME',
  'IFS',
]);

const NUMERIC_TESTS = new Set(['-eq', '-ne', '-lt', '-le', '-gt', '-ge']);

export function isPositional(name: string): boolean {
  return /^([1-9]\d*|[@*#])$/.test(name);
}

export function isAssigning(operator: string): boolean {
  return /^([-+*/%&|^]|<<|>>)?=$/.test(operator);
}

/** `splits`: the word is an argument, so that an unquoted variable by itself is a list of words. */
export function traceWord(word: Word, tracer: Tracer, splits = false): void {
  const only = solePart(word);
  const isBare = splits && only?.kind === 'parameter' && only.quoting === 'none' && !only.operator && !only.subscript;
  for (const part of word.parts) tracePart(part, isBare ? 'words' : 'text', tracer);
}

function tracePart(part: WordPart, reads: Use['reads'], tracer: Tracer): void {
  if (part.kind === 'parameter') traceParameter(part, reads, tracer);
  else if (part.kind === 'arithmetic') traceArithmetic(part.value, tracer);
  else if (part.kind === 'substitution' || part.kind === 'process-substitution') {
    inSubshell(part, tracer, (inner) => {
      const { state } = inner.now;
      const keepsErrexit =
        tracer.dialect === 'sh' || state.options.inherit_errexit || part.kind === 'process-substitution';
      if (!keepsErrexit) state.options = { ...state.options, errexit: false };
      tracer.list(part.body, inner);
    });
  }
}

function traceParameter(part: Parameter, given: Use['reads'], tracer: Tracer): void {
  const { name, operator = '', operand, subscript } = part;
  const { state } = tracer.now;
  const isEmptyDefault = operator === '-' && operand?.parts.length === 0;
  const reads = /^[-+=?]$/.test(operator) && !isEmptyDefault ? 'presence' : given;
  // `set -u` has no say where the expansion names what to do without a value.
  const how = /^:?[-+=?]$/.test(operator) || subscript === '@' || subscript === '*' ? { isStrict: false } : {};
  if (name === '?') for (const each of state.last) tracer.facts.observed.add(each);
  else if (name === 'PIPESTATUS') traceStages(part, tracer);
  else if (isPositional(name))
    read(part, '@', 'text', tracer, { ...how, isSet: !(Number(name) > slotOf('@', tracer).count) });
  else if (!SHELL_PARAMETERS.has(name)) read(part, name, reads, tracer, how);
  if (subscript && isName(name) && !SHELL_PARAMETERS.has(name)) bindingOf(name, tracer).form ??= 'array';
  traceSubscript(name, subscript, tracer);
  for (const each of [part.slice?.offset, part.slice?.length]) traceArithmetic(each, tracer);
  for (const word of [operand, part.replacement]) if (word) perhaps(tracer, () => traceWord(word, tracer));
  if (operand && operator.endsWith('=') && isName(name)) {
    write(part, name, { kind: 'word', word: { parts: [part], span: part.span }, appends: false, stops: false }, tracer);
  }
}

function traceStages(part: Parameter, tracer: Tracer): void {
  for (const each of tracer.now.state.last) {
    if ('commands' in each && each.commands.length > 1) tracer.facts.stagesObserved.add(each);
    else declineAt(part, '`PIPESTATUS` is converted only right after a pipeline of several programs', tracer);
  }
}

export function traceSubscript(name: string, subscript: Subscript | undefined, tracer: Tracer): void {
  if (typeof subscript !== 'object') return;
  if (bindingOf(name, tracer).form === 'table') traceWord(subscript.key, tracer);
  else traceArithmetic(subscript.position, tracer);
}

export function traceArithmetic(value: Arithmetic | undefined, tracer: Tracer): void {
  const assign = (target: Arithmetic) => {
    if (target.kind !== 'variable') return;
    const { parameter } = target;
    if (parameter.subscript) bindingOf(parameter.name, tracer).form ??= 'array';
    write(parameter, parameter.name, { kind: 'number' }, tracer);
  };
  switch (value?.kind) {
    case 'word':
      return traceWord(value.word, tracer);
    case 'variable':
      return traceParameter(value.parameter, 'number', tracer);
    case 'unary':
      traceArithmetic(value.operand, tracer);
      return value.operator === '++' || value.operator === '--' ? assign(value.operand) : undefined;
    case 'choice':
      traceArithmetic(value.test, tracer);
      return [value.yes, value.no].forEach((each) => perhaps(tracer, () => traceArithmetic(each, tracer)));
    case 'binary':
      if (value.operator !== '=') traceArithmetic(value.left, tracer);
      else if (value.left.kind === 'variable')
        traceSubscript(value.left.parameter.name, value.left.parameter.subscript, tracer);
      if (value.operator === '&&' || value.operator === '||')
        perhaps(tracer, () => traceArithmetic(value.right, tracer));
      else traceArithmetic(value.right, tracer);
      return isAssigning(value.operator) ? assign(value.left) : undefined;
  }
}

export function traceTest(test: Test, tracer: Tracer): void {
  switch (test.kind) {
    case 'unary':
      return test.operator === '-v' ? tracePresence(test.operand, tracer) : traceWord(test.operand, tracer);
    case 'binary':
      for (const word of [test.left, test.right]) {
        const name = literalText(word);
        if (NUMERIC_TESTS.has(test.operator) && isName(name)) read(word, name, 'number', tracer);
        else traceWord(word, tracer);
      }
      if (test.operator !== '=~') return;
      bindingOf('BASH_REMATCH', tracer).form = 'array';
      return write(test.right.span, 'BASH_REMATCH', { kind: 'unknown' }, tracer);
    case 'not':
      return traceTest(test.operand, tracer);
    case 'logical':
      return test.operands.forEach((each, at) =>
        at === 0 ? traceTest(each, tracer) : perhaps(tracer, () => traceTest(each, tracer)),
      );
    case 'arithmetic':
      return traceArithmetic(test.value, tracer);
  }
}

export function tracePresence(word: Word, tracer: Tracer): void {
  const name = literalText(word);
  if (isName(name)) read(word, name, 'presence', tracer, { isStrict: false });
  else traceWord(word, tracer);
}

/** `declare` is called between the expansions and the assignment, since `local x=$x` reads the outer one. */
export function traceAssignment(assignment: Assignment, tracer: Tracer, declare?: () => void): void {
  const { name, value, items, subscript, appends = false } = assignment;
  for (const word of items ?? [value]) traceWord(word, tracer, items !== undefined);
  const known = appends || items || subscript ? undefined : knownText(value, tracer);
  declare?.();
  traceSubscript(name, subscript, tracer);
  if (name === 'IFS') return changeSlot(name, { mayBeSet: true, known }, tracer);
  if (SHELL_PARAMETERS.has(name)) return;
  const binding = bindingOf(name, tracer);
  if (items ?? subscript) binding.form ??= 'array';
  if (subscript) binding.isSparse = true;
  if (appends || subscript)
    read(assignment, name, appends && !binding.isInteger ? 'words' : 'number', tracer, { isStrict: false });
  const stops = declare === undefined && modeOf(tracer) === 'stop';
  write(
    assignment,
    name,
    items ? { kind: 'each', words: items } : { kind: 'word', word: value, appends, stops },
    tracer,
    known,
  );
}
