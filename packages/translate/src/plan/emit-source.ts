import { awaited, builtin, call, helper, method, optionsArgument, twin, type Operand } from '../code/build.ts';
import type { Expression } from '../code/syntax.ts';
import { listOf, looseOf, stringOf, type SingleArgument } from '../tools/argument.ts';
import { linesStream, textStream } from '../tools/stream.ts';
import type { Filter, Native, NativeContext } from '../tools/tool.ts';
import { environmentOf } from './environment.ts';
import { readsSeveralFiles, type InProcess } from './placement.ts';
import type { Planning, Product } from './request.ts';
import type { Stage } from './stage.ts';

/** The status with which the shell gives up on a redirect. */
const REDIRECT_FAILED = 2;

export type Failure = NativeContext['failure'];

export function nativeContext({ scope }: Stage, failure: Failure, { caller }: Planning): NativeContext {
  return { async: caller.async, cwd: scope.cwd, entered: scope.entered, env: environmentOf(scope, caller), failure };
}

export function emitNative(stage: InProcess<Native>, failure: Failure, planning: Planning): Product {
  const code = stage.tool.emit(nativeContext(stage, failure, planning));
  const [list] =
    code.kind === 'call' && code.callee.kind === 'import' && code.callee.name === 'unlines' ? code.args : [];
  if (list) return linesStream(list);
  if (stage.tool.prints !== 'nothing') return textStream(code, stage.tool.prints === 'lines');
  return { shape: 'nothing', code: code.kind === 'literal' ? undefined : code };
}

/** What a filter at the start of a pipeline reads: its files, a redirect, or the call's `input`. */
export function emitInput(stage: InProcess<Filter>, failure: Failure, asBytes: boolean, planning: Planning): Product {
  const { tool, streams, scope } = stage;
  const { async, input } = planning.caller;
  const options = { cwd: scope.cwd, check: failure === 'ignored' ? false : undefined };
  if (readsSeveralFiles(tool))
    return { shape: 'bytes', code: twin(async, 'concatFiles', listOf(tool.files), ...optionsArgument(options)) };
  const [operand] = tool.files;
  if (operand !== undefined && operand.kind !== 'list') {
    const status = tool.unreadableStatus;
    return readFile(operand, { ...options, status }, { tool, failure, asBytes, async });
  }
  if (typeof streams.stdin !== 'object') return textStream(input?.code ?? stringOf({ kind: 'text', text: '' }));
  if ('text' in streams.stdin) return textStream(stringOf(streams.stdin.text), true);
  return readFile(streams.stdin.file, { ...options, status: REDIRECT_FAILED }, { tool, failure, asBytes, async });
}

interface Reading {
  tool: Filter;
  failure: Failure;
  asBytes: boolean;
  async: boolean;
}

function readFile(
  file: SingleArgument,
  options: Record<string, Operand | undefined>,
  { tool, failure, asBytes, async }: Reading,
): Product {
  const productOf = (code: Expression): Product => (asBytes ? { shape: 'bytes', code } : textStream(code));
  if (failure === 'any' && options.cwd === undefined && tool.window === undefined) {
    const args = [stringOf(file), ...(asBytes ? [] : ['utf8'])];
    return productOf(
      async
        ? awaited(call(builtin('node:fs/promises', 'readFile'), ...args))
        : call(builtin('node:fs', 'readFileSync'), ...args),
    );
  }
  const status = failure === 'status' && options.status !== 1 ? options.status : undefined;
  const window = tool.window ? { [tool.window.end]: tool.window.count } : {};
  return productOf(
    twin(
      async,
      asBytes ? 'readBytes' : 'readText',
      looseOf(file),
      ...optionsArgument({ ...window, ...options, status }),
    ),
  );
}

/** The files of a filter that treats each by itself, with their names. */
export function emitFiles({ tool, scope }: InProcess<Filter>, failure: Failure, { caller }: Planning): Expression {
  const status = failure === 'status' && tool.unreadableStatus !== 1 ? tool.unreadableStatus : undefined;
  const options = optionsArgument({ cwd: scope.cwd, check: failure === 'ignored' ? false : undefined, status });
  return twin(caller.async, 'readFiles', listOf(tool.files), ...options);
}

/** Bytes as text for a filter. `lossless` lets bytes that are not UTF-8 come out again as they were. */
export function decoded(code: Expression, lossless: boolean): Expression {
  return lossless ? helper('fromBytes', code) : method(code, 'toString');
}
