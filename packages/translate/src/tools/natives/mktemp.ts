import { decline, isDeclined } from '../../outcome.ts';
import { stringOf } from '../argument.ts';
import { parseOptions } from '../options.ts';
import type { NativeContext, Tool } from '../tool.ts';
import { answerLine, fileHelper, onlyWord, otherOptions, trailingText } from './shared.ts';

const options = {
  directory: { flags: ['-d', '--directory'], does: 'makes a folder' },
  ...otherOptions('-p=, -q --quiet, -t, -u --dry-run, --suffix=, --tmpdir[=], --help, --version'),
};

export const mktemp: Tool = {
  names: ['mktemp'],
  options,
  summary: 'Becomes `makeTemporary`, with the same names and modes as GNU `mktemp`. A template must end in `XXX`.',
  translate(invocation) {
    const parsed = parseOptions(invocation, options);
    if (isDeclined(parsed)) return parsed;
    const pattern = onlyWord(parsed.operands);
    if (parsed.operands.length > 0 && !(pattern && trailingText(pattern).endsWith('XXX'))) {
      return decline('`mktemp` is translated only with one template that ends in `XXX`, or none');
    }
    const flags = { folder: parsed.has('directory') || undefined, template: pattern && stringOf(pattern) };
    const pathIn = (context: NativeContext) =>
      fileHelper(context, 'makeTemporary', [], { ...flags, env: pattern ? undefined : context.env });
    return { kind: 'native', prints: 'lines', canFail: true, emit: (context) => answerLine(pathIn(context), context) };
  },
};
