import { helper } from '../../../code/build.ts';
import type { Expression } from '../../../code/syntax.ts';
import { decline, isDeclined } from '../../../outcome.ts';
import { option, parseOptions, untranslated } from '../../options.ts';
import { isEnded, linesOf, linesStream, textOf, textStream } from '../../stream.ts';
import type { FilterContext, Stream, Tool } from '../../tool.ts';
import { filterOf, STANDARD_OPTIONS } from '../shared/filter.ts';
import { INDEX, perLine } from '../shared/line-code.ts';
import { keepingEnding, onLines } from '../shared/steps.ts';
import { parseSed } from './parse.ts';
import { compileSed, type Program } from './program.ts';

const OPTIONS = {
  quiet: option('-n --quiet --silent', 'print only what `p` prints'),
  script: option('-e --expression=', 'one of several scripts'),
  extended: option('-E -r --regexp-extended', 'extended patterns'),
  ...untranslated('-f --file=', '-i --in-place[=]', '--follow-symlinks', '-l --line-length=', '--posix', '--debug'),
  ...untranslated('-s --separate', '--sandbox', '-u --unbuffered', '-z --null-data --zero-terminated', '-b --binary'),
  ...untranslated('-a', '-H', '-I='),
  ...STANDARD_OPTIONS,
};

export const sed: Tool = {
  names: ['sed'],
  options: OPTIONS,
  summary:
    '`s` and `y` become `.map()` with `.replace()`; `d`, `p` and `q` become `.filter()` or `.slice()`. Addresses may be ' +
    "line numbers, `$`, patterns or ranges. Escapes such as `\\t` are read as GNU's. Other commands, a script that holds " +
    'a value, and `-i` stay a process.',
  translate(invocation) {
    const options = parseOptions(invocation, OPTIONS);
    if (isDeclined(options)) return options;
    const files = [...options.operands];
    const written = options.has('script') ? options.values('script') : files.splice(0, 1);
    const scripts = written.flatMap((script) => (script.kind === 'text' ? [script.text] : []));
    if (written.length === 0) return decline('`sed` has no script');
    if (scripts.length < written.length)
      return decline('the `sed` script holds a value, which `sed` would read as commands');
    // GNU sed compiles each script with the options that it has seen so far.
    const order = options.given.map(({ name }) => name);
    if (order.includes('script') && order.indexOf('extended') > order.indexOf('script')) {
      return decline('`sed -E` comes after `-e`; put it first');
    }
    const dialect = options.has('extended') ? 'extended' : 'basic';
    const commands = parseSed(scripts.join('\n'), dialect === 'extended');
    if (isDeclined(commands)) return commands;
    const program = compileSed(commands, options.has('quiet'), dialect);
    if (isDeclined(program)) return program;
    return filterOf('sed', files, {
      reads: program.quitsAt || program.printsOne ? 'early' : 'streaming',
      ending: program.printsOne ? 'ignored' : mayLoseLastLine(program) ? 'seen' : 'kept',
      unreadableStatus: 2,
      apply: (input, context) => run(program, input, context),
    });
  },
};

/** Without its newline, a last line that is left empty is no line at all. */
function mayLoseLastLine({ empties, addsNewlines }: Program): boolean {
  return empties || addsNewlines;
}

function run(program: Program, input: Stream, context: FilterContext): Stream {
  const { steps, quitsAt, printsOne, addsNewlines } = program;
  const consumer = context.consumer === 'lines' && mayLoseLastLine(program) ? 'exact' : context.consumer;
  const read = quitsAt ? untilQuit(quitsAt, input, consumer) : input;
  if (program.onText && read.shape === 'text') return textStream(program.onText(read.code), read.ended);
  const output = printsOne ? linesStream(onLines(steps, linesOf(read))) : keepingEnding(steps, read, { consumer });
  return addsNewlines ? textStream(textOf(output), isEnded(output)) : output;
}

function untilQuit(test: Expression, input: Stream, consumer: FilterContext['consumer']): Stream {
  const at =
    test.kind === 'binary' && test.operator === '===' && test.left === INDEX && test.right.kind === 'literal'
      ? Number(test.right.value)
      : undefined;
  if (at === undefined || (at > 0 && consumer === 'exact' && !isEnded(input))) {
    return textStream(helper('throughFirst', textOf(input), perLine(test)), isEnded(input));
  }
  return linesStream(onLines([{ method: 'slice', args: [0, at + 1] }], linesOf(input)));
}
