import { childrenOf, RUNTIME, type Code, type Expression } from '@debash/translate';

/** Imports that change nothing and cannot end the program. All of `node:path` and `node:os` are such too. */
const READERS = new Set([
  ...'existsSync words glob isOneWord pwd scriptPath lastStatus optionIndex keysOf valuesOf glued unescaped'.split(' '),
  ...'matchesPattern editText literalPattern literalSource extendedRegExp groupsOf baseName folderName chomp'.split(
    ' ',
  ),
  ...'lines unlines exists isLink canUse userName fileURLToPath wholeNumber toInteger'.split(' '),
]);
const CHANGING_METHODS = new Set(['shift', 'push', 'splice', 'set', 'delete', 'chdir', 'exit', 'forEach']);

/** Whether it makes no difference when the code runs, or whether it does. */
export function isInert(code: Code): boolean {
  if (code.kind === 'assign' || code.kind === 'update' || (code.kind === 'unary' && code.operator === 'delete'))
    return false;
  return (code.kind !== 'call' || isReader(code.callee)) && childrenOf(code).every(isInert);
}

function isReader(callee: Expression): boolean {
  if (callee.kind === 'import') return READERS.has(callee.name) || ['node:path', 'node:os'].includes(callee.module);
  return callee.kind === 'global' || (callee.kind === 'member' && !CHANGING_METHODS.has(callee.name));
}

/** The arguments, if the code is a call of one of these functions of the runtime. */
export function helperArguments(code: Code | undefined, ...names: string[]): Expression[] | undefined {
  const isCall = code?.kind === 'call' && code.callee.kind === 'import' && code.callee.module === RUNTIME;
  return isCall && code.callee.kind === 'import' && names.includes(code.callee.name) ? code.args : undefined;
}

export function isLiteral(code: Code | undefined, value: unknown): boolean {
  return code?.kind === 'literal' && code.value === value;
}
