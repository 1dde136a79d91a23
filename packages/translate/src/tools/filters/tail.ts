import { option, untranslated } from '../options.ts';
import type { Tool } from '../tool.ts';
import { translateCounted } from './shared/counted.ts';
import { DIGIT_OPTIONS, STANDARD_OPTIONS } from './shared/filter.ts';

const OPTIONS = {
  lines: option('-n --lines=', 'the last N lines, or with `+N` all from line N'),
  bytes: option('-c --bytes=', 'the same in bytes, of standard input'),
  quiet: option('-q --quiet --silent', 'no file names'),
  ...untranslated('-f', '--follow[=]', '-F', '--max-unchanged-stats=', '--pid=', '--retry', '-s --sleep-interval='),
  ...untranslated('-v --verbose', '-z --zero-terminated', '--debug', '-b --blocks=', '-r', '-l'),
  ...DIGIT_OPTIONS,
  ...STANDARD_OPTIONS,
};

export const tail: Tool = {
  names: ['tail'],
  options: OPTIONS,
  summary:
    '`.slice(-N)`, or `.pop()`. Of a file, `readLastLines` reads only the end. The count may be a value, or be ' +
    'written `-5`. With several files, or a file in asynchronous code or with a value as the count, it stays a process.',
  translate: (invocation) => translateCounted('tail', invocation, OPTIONS),
};
