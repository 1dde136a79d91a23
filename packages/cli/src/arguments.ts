import { parseArgs, type ParseArgsConfig } from 'node:util';
import { nearest, RUNTIME_MODES, type RuntimeMode } from '@debash/engine';
import { Failure } from './failure.ts';

const FORMATS = ['pretty', 'compact', 'json', 'sarif', 'github', 'gitlab'] as const;
export type Format = (typeof FORMATS)[number];

export interface CheckRequest {
  command: 'check';
  paths: string[];
  /** The name that standard input goes by, when that is what is checked. */
  input: string | undefined;
  mode: 'lint' | 'fix' | 'diff';
  unsafe: boolean;
  /** Whether each rewrite is shown, and made only if it is accepted. */
  interactive: boolean;
  /** Absent where the config decides. */
  runtime: RuntimeMode | undefined;
  strict: boolean;
  rules: string[];
  format: Format;
  /** Counts take the place of the findings. */
  statistics: boolean;
  /** Warnings are not shown. */
  quiet: boolean;
  maxWarnings: number;
  reportsIdleComments: boolean;
  baseline: 'use' | 'update' | 'ignore';
}

export interface ConvertRequest {
  command: 'convert';
  paths: string[];
  js: boolean;
  diff: boolean;
  force: boolean;
}

export type Request =
  | CheckRequest
  | ConvertRequest
  | { command: 'translate'; line: string }
  | { command: 'explain'; rule: string | undefined }
  | { command: 'help' | 'version' };

const OPTIONS = {
  fix: { type: 'boolean' },
  diff: { type: 'boolean' },
  unsafe: { type: 'boolean' },
  interactive: { type: 'boolean' },
  runtime: { type: 'string' },
  strict: { type: 'boolean' },
  rule: { type: 'string', multiple: true },
  format: { type: 'string' },
  statistics: { type: 'boolean' },
  quiet: { type: 'boolean' },
  'max-warnings': { type: 'string' },
  'report-unused-disable-directives': { type: 'boolean' },
  'update-baseline': { type: 'boolean' },
  'no-baseline': { type: 'boolean' },
  'stdin-filename': { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

const CONVERT_OPTIONS = {
  js: { type: 'boolean' },
  diff: OPTIONS.diff,
  force: { type: 'boolean' },
  help: OPTIONS.help,
} as const;

export function parseArguments(words: readonly string[]): Request {
  const [first, ...rest] = words;
  if (first === 'convert') return parseConvert(rest);
  if (first !== 'translate' && first !== 'explain') return parseCheck(words);
  const [subject, extra] = rest[0] === '--' ? rest.slice(1) : rest;
  if (subject === '--help' || subject === '-h') return { command: 'help' };
  if (first === 'explain') {
    if (extra !== undefined) throw new Failure('explain takes one rule, as in: debash explain no-bashism');
    return { command: 'explain', rule: subject };
  }
  if (subject === undefined || extra !== undefined) {
    throw new Failure("translate takes one command line in quotes, as in: debash translate 'git tag | sort'");
  }
  return { command: 'translate', line: subject };
}

function parseConvert(args: string[]): Request {
  refuseWrongOptions(args, CONVERT_OPTIONS);
  const { values, positionals: paths } = parseArgs({ args, options: CONVERT_OPTIONS, allowPositionals: true });
  const { js = false, diff = false, force = false, help } = values;
  if (help) return { command: 'help' };
  if (paths.length === 0) throw new Failure('convert takes scripts or folders, as in: debash convert scripts/build.sh');
  return { command: 'convert', paths, js, diff, force };
}

function parseCheck(words: readonly string[]): Request {
  // ESLint's way to say that there is no limit would be taken for an option.
  const args = words.flatMap((word, at) => {
    if (word === '--max-warnings' && words[at + 1] === '-1') return [];
    return word === '-1' && words[at - 1] === '--max-warnings' ? '--max-warnings=-1' : word;
  });
  refuseWrongOptions(args, OPTIONS);
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  if (values.help) return { command: 'help' };
  if (values.version) return { command: 'version' };
  const format = FORMATS.find((each) => each === (values.format ?? 'pretty'));
  if (!format) throw new Failure(`there is no format "${values.format}". The formats are ${FORMATS.join(', ')}.`);
  const runtime = RUNTIME_MODES.find((each) => each === values.runtime);
  const interactive = values.interactive ?? false;
  const readsInput = positionals.includes('-') || values['stdin-filename'] !== undefined;
  const mode = values.diff ? 'diff' : values.fix ? 'fix' : 'lint';
  const updates = values['update-baseline'] === true;
  const { 'max-warnings': maxWarnings = '-1', statistics = false } = values;
  const conflicts: [found: boolean, message: string][] = [
    [readsInput && positionals.some((path) => path !== '-'), 'standard input cannot be checked together with paths'],
    [mode === 'diff' && format !== 'pretty', '--diff prints a patch, so it takes no --format'],
    [statistics && format !== 'pretty', '--statistics prints a table, so it takes no --format'],
    [!/^(\d+|-1)$/.test(maxWarnings), `--max-warnings takes a whole number, not "${maxWarnings}"`],
    [updates && (mode === 'diff' || readsInput), '--update-baseline cannot be used with --diff or standard input'],
    [updates && values['no-baseline'] === true, '--update-baseline and --no-baseline contradict each other'],
    [mode === 'lint' && values.unsafe === true, '--unsafe needs --fix or --diff'],
    [interactive && mode !== 'fix', '--interactive needs --fix, without --diff'],
    [interactive && readsInput, '--interactive reads its answers from standard input, so it needs files'],
    [values.runtime !== undefined && !runtime, `--runtime takes auto, never or always, not "${values.runtime}"`],
  ];
  for (const [found, message] of conflicts) if (found) throw new Failure(`${message}.`);
  return {
    command: 'check',
    paths: positionals.length > 0 ? positionals : ['.'],
    input: readsInput ? (values['stdin-filename'] ?? '<stdin>') : undefined,
    mode,
    unsafe: values.unsafe ?? false,
    interactive,
    runtime,
    strict: values.strict ?? false,
    rules: values.rule?.flatMap((list) => list.split(',')) ?? [],
    format,
    statistics,
    quiet: values.quiet ?? false,
    maxWarnings: maxWarnings === '-1' ? Infinity : Number(maxWarnings),
    reportsIdleComments: values['report-unused-disable-directives'] ?? false,
    baseline: updates ? 'update' : values['no-baseline'] ? 'ignore' : 'use',
  };
}

/** Node's own complaints name no likely option. */
function refuseWrongOptions(args: string[], options: NonNullable<ParseArgsConfig['options']>): void {
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value, inlineValue } = token;
    const type = Object.entries(options).find(([known]) => known === name)?.[1].type;
    if (type === undefined) {
      const guess = name.length > 1 ? nearest(name, Object.keys(options)) : undefined;
      throw new Failure(`there is no option ${rawName}. ${guess ? `Did you mean --${guess}?` : 'See debash --help.'}`);
    }
    if (type === 'boolean' && value !== undefined) throw new Failure(`${rawName} takes no value.`);
    if (type === 'string' && (!value || (!inlineValue && value.startsWith('-')))) {
      throw new Failure(`${rawName} needs a value. See debash --help.`);
    }
  }
}
