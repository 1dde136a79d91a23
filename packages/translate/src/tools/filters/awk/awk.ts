import { literal, local } from '../../../code/build.ts';
import { asMethod, helperArguments, isLiteral } from '../../../code/simplify/match.ts';
import type { Expression } from '../../../code/syntax.ts';
import { everythingIn, type Code } from '../../../code/walk.ts';
import { decline, isDeclined, type Outcome } from '../../../outcome.ts';
import { leadingText } from '../../argument.ts';
import { option, parseOptions, textsOf, untranslated } from '../../options.ts';
import { linesOf } from '../../stream.ts';
import type { Tool } from '../../tool.ts';
import { filterOf, type Traits } from '../shared/filter.ts';
import { LINE } from '../shared/line-code.ts';
import { assigned } from './actions.ts';
import { parseAwk } from './parse.ts';
import { compilePerLine, type Compiled } from './per-line.ts';
import { unescaped } from './scanner.ts';
import { separatorOf, type Scope } from './scope.ts';
import { compileSummary } from './summary.ts';
import { valueOf } from './terms.ts';
import { refuse, UntranslatedAwk, type Action, type Program, type Term } from './tree.ts';

const OPTIONS = {
  separator: option('-F=', 'the field separator: a character or a pattern'),
  assign: option('-v=', 'set `FS`, `OFS` or a variable to a constant'),
  ...untranslated(
    '-f --file=',
    '--field-separator=',
    '--assign=',
    '-W=',
    '-e --source=',
    '-E --exec=',
    '-i --include=',
  ),
  ...untranslated(
    '-l --load=',
    '-b --characters-as-bytes',
    '-c --traditional',
    '-C --copyright',
    '-d --dump-variables[=]',
  ),
  ...untranslated(
    '-D --debug[=]',
    '-g --gen-pot',
    '-h --help --usage',
    '-I --trace',
    '-k --csv',
    '-L --lint[=]',
    '-M --bignum',
  ),
  ...untranslated(
    '-N --use-lc-numeric',
    '-n --non-decimal-data',
    '-o --pretty-print[=]',
    '-O --optimize',
    '-p --profile[=]',
  ),
  ...untranslated(
    '-P --posix',
    '-r --re-interval',
    '-s --no-optimize',
    '-S --sandbox',
    '-t --lint-old',
    '-V --version',
  ),
  ...untranslated('-safe', '-version'),
};

export const awk: Tool = {
  names: ['awk'],
  options: OPTIONS,
  summary:
    'Patterns become `.filter()`, and `print` and `printf` become `.map()` with a `split`. It covers comparisons, `NR`, `NF`, ' +
    '`if`, `next`, `exit`, ranges, `sub`, `gsub`, `split`, `substr`, `length`, `tolower`, `toupper`, `int`, `!seen[$0]++`, ' +
    'and one sum or count that `END` prints. Numbers are decimal and whole ones print in full, as in gawk; mawk also ' +
    'reads `0x1A` and `inf`, and its older versions shorten 2147483648 to `2.14748e+09`. Case changes only for ASCII, as ' +
    'in mawk. Loops, other arrays, other state, and a program that holds a value stay a process.',
  translate(invocation) {
    const options = parseOptions(invocation, OPTIONS, { stopAtOperand: true });
    if (isDeclined(options)) return options;
    const [program, ...files] = options.operands;
    if (program === undefined) return decline('`awk` has no program');
    if (program.kind !== 'text') return decline('the `awk` program holds a value, which `awk` would read as code');
    if (files.some((file) => /^\w+=/.test(leadingText(file))))
      return decline('an assignment after the `awk` program is not translated');
    const values = textsOf(
      'awk',
      options.given.flatMap(({ value }) => value ?? []),
    );
    if (isDeclined(values)) return values;
    const settings = values.map((value, at) => (options.given[at]?.name === 'separator' ? `FS=${value}` : value));
    return filterOf('awk', files, traitsOf(program.text, settings));
  },
};

function traitsOf(text: string, settings: readonly string[]): Outcome<Traits> {
  try {
    const program = parseAwk(text);
    const begun = program.begin.reduce(afterBegin, settings.reduce(afterSetting, START));
    const scope: Scope = {
      ...begun,
      record: { type: 'input', code: LINE },
      constants: new Set(begun.variables.keys()),
    };
    // Whether a program can be translated does not depend on its input, so a trial finds every reason to decline.
    const { output, exits } = compile(program, scope, local('input'));
    const summarises = program.end.length > 0;
    return {
      reads: exits ? 'early' : summarises ? 'all' : 'streaming',
      printsWhenEmpty: summarises,
      unreadableStatus: 2,
      canFail: everythingIn(output.code).some(countsBackFromEnd),
      keepsFirstWord: output.shape === 'lines' && picksFirstField(output.code),
      apply: (input) => compile(program, scope, linesOf(input)).output,
    };
  } catch (error) {
    if (error instanceof UntranslatedAwk) return decline(error.message);
    throw error;
  }
}

function compile(program: Program, scope: Scope, lines: Expression): Compiled {
  if (program.end.length === 0) return compilePerLine(program.rules, scope, lines);
  return { output: compileSummary(program, scope, lines), exits: false };
}

const START: Scope = {
  record: undefined,
  separator: [],
  outputSeparator: ' ',
  changed: new Map(),
  variables: new Map(),
  constants: new Set(),
  arrays: new Map(),
};

function afterSetting(scope: Scope, setting: string): Scope {
  const [, name = '', text = ''] = /^([A-Za-z_]\w*)=(.*)$/s.exec(setting) ?? refuse(`\`-v ${setting}\``);
  if (name === 'FS' && text === 't') refuse('`-Ft`, which is a tab to some awks,');
  const value = unescaped(text);
  if (name === 'FS' || name === 'OFS') return withSeparator(scope, name, { kind: 'string', value });
  return assigned({ kind: 'variable', name }, { type: 'input', code: literal(value) }, scope);
}

function afterBegin(scope: Scope, action: Action): Scope {
  const term = action.kind === 'term' ? action.term : undefined;
  if (term?.kind !== 'assign' || term.operator !== '=' || term.target.kind !== 'variable')
    return refuse('a `BEGIN` that does more than set constants');
  const { target, value } = term;
  const constant = value.kind === 'assign' ? value.value : value;
  const inner = value.kind === 'assign' ? afterBegin(scope, { kind: 'term', term: value }) : scope;
  if (constant.kind !== 'string' && constant.kind !== 'number')
    return refuse('a `BEGIN` that does more than set constants');
  if (target.name === 'FS' || target.name === 'OFS') return withSeparator(inner, target.name, constant);
  return assigned(target, valueOf(constant, inner), inner);
}

function withSeparator(scope: Scope, name: 'FS' | 'OFS', term: Term): Scope {
  if (term.kind !== 'string') return refuse(`a number as \`${name}\``);
  return name === 'FS' ? { ...scope, separator: separatorOf(term) } : { ...scope, outputSeparator: term.value };
}

/** `$(NF-1)` fails on a line with no fields. */
function countsBackFromEnd(code: Code): boolean {
  const number =
    code.kind === 'call' && code.callee.kind === 'import' && code.callee.name === 'field' ? code.args[1] : undefined;
  return number?.kind === 'literal' && Number(number.value) < -1;
}

/** Whether all that the code does to its input is `{ print $1 }`. */
function picksFirstField(code: Expression): boolean {
  const { object, args: [change] = [] } = asMethod(code, 'map') ?? {};
  const body = change?.kind === 'arrow' && !Array.isArray(change.body) ? change.body : undefined;
  const [line, number, separator] = helperArguments(body, 'field');
  return object?.kind === 'local' && line === LINE && isLiteral(number, 1) && separator === undefined;
}
