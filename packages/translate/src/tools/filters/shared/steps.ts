import { helper, method, type Operand } from '../../../code/build.ts';
import type { Expression } from '../../../code/syntax.ts';
import { isEnded, linesOf, linesStream, textOf, textStream } from '../../stream.ts';
import type { FilterContext, Stream } from '../../tool.ts';
import { INDEX, perLine } from './line-code.ts';

/** A call of an Array method on the lines. */
export interface Step {
  method: keyof typeof ON_TEXT;
  args: readonly Operand[];
}

/** The twin of each method that takes text, and leaves a last line with no newline as it is. */
const ON_TEXT = { filter: 'filterLines', map: 'mapLines', slice: 'sliceLines' } as const;

export function mapping(line: Expression): Step {
  return { method: 'map', args: [perLine(line)] };
}

/** Keeps the lines that pass a test: by a slice, if the test only puts bounds on the index. */
export function keeping(test: Expression): Step {
  const bounds = boundsOf(test);
  if (!bounds) return { method: 'filter', args: [perLine(test)] };
  const [start, end] = [Math.max(bounds[0], 0), Math.max(bounds[1], 0)];
  return { method: 'slice', args: end === Infinity ? [start] : [start, end] };
}

function boundsOf(test: Expression): readonly [start: number, end: number] | undefined {
  if (test.kind !== 'binary') return undefined;
  if (test.operator === '&&') {
    const [one, other] = [boundsOf(test.left), boundsOf(test.right)];
    return one && other && [Math.max(one[0], other[0]), Math.min(one[1], other[1])];
  }
  if (test.left !== INDEX || test.right.kind !== 'literal' || !Number.isInteger(test.right.value)) return undefined;
  const at = Number(test.right.value);
  const bounds: Partial<Record<string, readonly [number, number]>> = {
    '===': [at, at + 1],
    '!==': at === 0 ? [1, Infinity] : undefined,
    '<': [0, at],
    '<=': [0, at + 1],
    '>': [at + 1, Infinity],
    '>=': [at, Infinity],
  };
  return bounds[test.operator];
}

export function onLines(steps: readonly Step[], lines: Expression): Expression {
  return steps.reduce((code, step) => method(code, step.method, ...step.args), lines);
}

/** Applies the steps of a tool that adds no newline to a last line that has none. */
export function keepingEnding(
  steps: readonly Step[],
  input: Stream,
  { consumer }: Pick<FilterContext, 'consumer'>,
): Stream {
  if (steps.length === 0) return input;
  if (isEnded(input) || consumer !== 'exact') return linesStream(onLines(steps, linesOf(input)));
  return textStream(steps.reduce((text, step) => helper(ON_TEXT[step.method], text, ...step.args), textOf(input)));
}
