import { option, untranslated } from '../options.ts';
import type { Tool } from '../tool.ts';
import { translateCounted } from './shared/counted.ts';
import { DIGIT_OPTIONS, STANDARD_OPTIONS } from './shared/filter.ts';

const OPTIONS = {
  lines: option('-n --lines=', 'the first N lines, or with `-N` all but the last N'),
  bytes: option('-c --bytes=', 'the same in bytes, of standard input'),
  quiet: option('-q --quiet --silent', 'no file names'),
  ...untranslated('-v --verbose', '-z --zero-terminated'),
  ...DIGIT_OPTIONS,
  ...STANDARD_OPTIONS,
};

export const head: Tool = {
  names: ['head'],
  options: OPTIONS,
  summary:
    '`.slice(0, N)`, or `[0]`. Of a file, `readFirstLines` reads only the start. The count may be a value, or be ' +
    'written `-5`. With several files, or a file in asynchronous code or with a value as the count, it stays a process.',
  translate: (invocation) => translateCounted('head', invocation, OPTIONS),
};
