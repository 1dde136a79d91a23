import { memoize, walk } from '@debash/analysis';
import type { Target } from '@debash/translate';
import { ts } from 'ts-morph';
import type { File } from '../file/file.ts';

/** What new code in a file may use. */
export const targetOf = memoize((file: File): Target => {
  let nullish = false;
  walk(file.ast, ({ kind }) => {
    nullish ||= kind === ts.SyntaxKind.QuestionQuestionToken || kind === ts.SyntaxKind.QuestionDotToken;
    return !nullish;
  });
  return { node: file.context.node, typescript: file.typescript, nullish };
});
