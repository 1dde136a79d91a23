import { literal } from '../../code/build.ts';
import type { Tool } from '../tool.ts';
import { answering } from './test.ts';

export const trueOrFalse: Tool = {
  names: ['true', ':', 'false'],
  options: {},
  summary: '`true` and `:` become nothing. `false` becomes `failIfNot(false)`, which throws with status 1.',
  translate: ({ name }) => ({ ...answering(() => literal(name !== 'false')), canFail: name === 'false' }),
};
