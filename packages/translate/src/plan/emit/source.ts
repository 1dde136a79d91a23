import type { Expression } from '../../code/syntax.ts';
import { helper, method } from '../../code/build.ts';
import { helperArguments } from '../../code/simplify/match.ts';
import { stringOf } from '../../tools/argument.ts';
import { concatenated, namedTexts, readFile } from '../../tools/file-content.ts';
import { linesStream, textStream } from '../../tools/stream.ts';
import type { Filter, Native, NativeContext } from '../../tools/tool.ts';
import { environmentOf } from '../read/environment.ts';
import { readsSeveralFiles } from '../choose/obstacles.ts';
import type { InProcess } from '../choose/placement.ts';
import type { Planning, Product } from '../request.ts';
import type { Stage } from '../read/stage.ts';

/** The status with which the shell gives up on a redirect. */
const REDIRECT_FAILED = 2;

export type Failure = NativeContext['failure'];

export function nativeContext({ scope }: Stage, failure: Failure, { caller }: Planning): NativeContext {
  const { cwd, entered } = scope;
  const cwdIsString = cwd !== caller.cwd || caller.cwdIsText;
  return {
    async: caller.async,
    node: caller.node,
    cwd,
    cwdIsString,
    entered,
    env: environmentOf(scope, caller),
    failure,
  };
}

export function emitNative(stage: InProcess<Native>, failure: Failure, planning: Planning): Product {
  const code = stage.tool.emit(nativeContext(stage, failure, planning));
  const [list] = helperArguments(code, 'unlines');
  if (list) return linesStream(list);
  if (stage.tool.prints !== 'nothing') return textStream(code, stage.tool.prints === 'lines');
  return { shape: 'nothing', code: code.kind === 'literal' ? undefined : code };
}

/** What a filter at the start of a pipeline reads: its files, a redirect, or the call's `input`. */
export function emitInput(stage: InProcess<Filter>, failure: Failure, asBytes: boolean, planning: Planning): Product {
  const { tool, streams } = stage;
  const context = nativeContext(stage, failure, planning);
  if (readsSeveralFiles(tool)) return { shape: 'bytes', code: concatenated(tool.files, context) };
  const [operand] = tool.files;
  const { stdin } = streams;
  const productOf = (code: Expression): Product => (asBytes ? { shape: 'bytes', code } : textStream(code));
  if (operand !== undefined && operand.kind !== 'list')
    return productOf(readFile(operand, { window: tool.window, status: tool.unreadableStatus, asBytes }, context));
  if (typeof stdin !== 'object') return textStream(planning.caller.input?.code ?? stringOf({ kind: 'text', text: '' }));
  if ('text' in stdin) return textStream(stringOf(stdin.text), true);
  return productOf(readFile(stdin.file, { window: tool.window, status: REDIRECT_FAILED, asBytes }, context));
}

/** The files of a filter that treats each by itself, with their names. */
export function emitFiles(stage: InProcess<Filter>, failure: Failure, planning: Planning): Expression {
  return namedTexts(stage.tool.files, stage.tool.unreadableStatus, nativeContext(stage, failure, planning));
}

/** Bytes as text for a filter. `lossless` lets bytes that are not UTF-8 come out again as they were. */
export function decoded(code: Expression, lossless: boolean): Expression {
  return lossless ? helper('fromBytes', code) : method(code, 'toString');
}
