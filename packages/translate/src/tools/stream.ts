import { helper } from '../code/build.ts';
import type { Expression } from '../code/syntax.ts';
import type { Stream } from './tool.ts';

export function linesStream(code: Expression): Stream {
  return { shape: 'lines', code };
}

export function textStream(code: Expression, ended = false): Stream {
  return { shape: 'text', code, ended };
}

/** The stream as a `string[]`, which forgets whether the last line had its newline. */
export function linesOf(stream: Stream): Expression {
  return stream.shape === 'lines' ? stream.code : helper('lines', stream.code);
}

export function textOf(stream: Stream): Expression {
  return stream.shape === 'text' ? stream.code : helper('unlines', stream.code);
}

/** Whether the last line is known to have its newline. */
export function isEnded(stream: Stream): boolean {
  return stream.shape === 'lines' || stream.ended;
}

/** The stream as a Buffer. Text that was just decoded is not encoded again. */
export function bytesOf(stream: Stream): Expression {
  const text = textOf(stream);
  const isDecoded = text.kind === 'call' && text.callee.kind === 'import' && text.callee.name === 'fromBytes';
  return (isDecoded ? text.args[0] : undefined) ?? helper('toBytes', text);
}
