import { builtin, call } from '../../code/build.ts';
import type { Expression } from '../../code/syntax.ts';
import { decline, isDeclined } from '../../outcome.ts';
import { argumentFrom, stringOf, type SingleArgument } from '../argument.ts';
import { parseOptions } from '../options.ts';
import type { NativeContext, Tool } from '../tool.ts';
import { answerLine, fileHelper, nodeCall, onlyWord, otherOptions, trailingText } from './shared.ts';

const options = {
  directory: { flags: ['-d', '--directory'], does: 'makes a folder' },
  ...otherOptions('-p=, -q --quiet, -t, -u --dry-run, --suffix=, --tmpdir[=], --help, --version'),
};

export const mktemp: Tool = {
  names: ['mktemp'],
  options,
  summary:
    '`mktemp -d` becomes `mkdtempSync`, whose names have six random characters. A file, and a template that does ' +
    'not end in six `X`s, stay a process.',
  translate(invocation) {
    const parsed = parseOptions(invocation, options);
    if (isDeclined(parsed)) return parsed;
    const pattern = onlyWord(parsed.operands);
    if (parsed.operands.length > 0 && !(pattern && trailingText(pattern).endsWith('XXX'))) {
      return decline('`mktemp` is translated only with one template that ends in `XXX`, or none');
    }
    const flags = { folder: parsed.has('directory') || undefined, template: pattern && stringOf(pattern) };
    const prefix = flags.folder && prefixOf(pattern);
    const pathIn = (context: NativeContext) =>
      prefix && context.failure === 'any' && !context.cwd && !context.env
        ? nodeCall(context, 'mkdtemp', prefix)
        : fileHelper(context, 'makeTemporary', [], { ...flags, env: pattern ? undefined : context.env });
    return { kind: 'native', prints: 'lines', canFail: true, emit: (context) => answerLine(pathIn(context), context) };
  },
};

/** What comes before the six characters that Node makes up. */
function prefixOf(pattern: SingleArgument | undefined): Expression | undefined {
  if (!pattern) return call(builtin('node:path', 'join'), call(builtin('node:os', 'tmpdir')), 'tmp.');
  const stem = /^(.*[^X])X{6}$/s.exec(trailingText(pattern))?.[1];
  const before = pattern.kind === 'value' ? pattern.parts.slice(0, -1) : [];
  return stem === undefined ? undefined : stringOf(argumentFrom([...before, stem]));
}
