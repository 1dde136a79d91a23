import { build, RUNTIME, type Statement } from '@debash/translate';
import { finish } from './finish/finish.ts';
import { readOptions } from './flow/set-options.ts';
import { trace } from './flow/trace.ts';
import type { Host } from './flow/tracer.ts';
import { inferVariables } from './flow/variables.ts';
import { numberOf } from './lower/arithmetic.ts';
import { lowerCommand, lowerPipeline } from './lower/commands.ts';
import { emit, type Context, type Program } from './lower/context.ts';
import { lowerCondition, lowerList } from './lower/lists.ts';
import { substitute } from './lower/pipelines.ts';
import { PROCESS } from './lower/text.ts';
import { textOf } from './lower/words.ts';
import { addNotes, type Notes } from './source/notes.ts';
import { shebangOf } from './source/shebang.ts';
import { createSources, type Problem } from './source/sources.ts';
import { initialState } from './flow/state.ts';

const { array, assign, awaited, helper, member, statement } = build;

export interface ScriptRequest {
  /** An absolute path. */
  path: string;
  text: string;
  host: Host;
  typescript: boolean;
  /** The oldest major version of Node that the program has to run on. */
  node: number;
  /** What the program imports the runtime from. */
  runtime: string;
}

export type Conversion =
  /** `text` is not laid out yet. `sourced` are the files whose code is now in it too. */
  { kind: 'converted'; text: string; helpers: string[]; sourced: string[] } | { kind: 'declined'; problems: Problem[] };

/** A script → a program that does the same, or each line that stands in the way. Nothing is run. */
export function convertScript(request: ScriptRequest): Conversion {
  const { path, text, host, typescript, node } = request;
  const sources = createSources();
  const script = sources.add(path, text);
  const shebang = shebangOf(script.text);
  const start = { start: 0, end: 0 };
  if (shebang && !shebang.dialect)
    sources.decline(start, `it is a script for ${shebang.program}, and only sh and Bash are converted`);
  const flags = shebang?.flags.length ? readOptions('set', shebang.flags) : undefined;
  for (const flag of flags?.unknown ?? []) sources.decline(start, `the option \`${flag}\` is not converted`);
  if (shebang && !shebang.dialect) return { kind: 'declined', problems: sources.problems().slice(0, 1) };

  const dialect = shebang?.dialect ?? 'bash';
  const options = Object.fromEntries(flags?.changes ?? []);
  const facts = trace({ sources, host, script, dialect }, options);
  const sourced = [...facts.sourced.values()].filter((each) => each !== 'settings');
  const notes: Notes = new Map();
  for (const file of [script, ...sourced]) addNotes(file, notes);
  const trapped = [...facts.traps.values()].flatMap(({ events, handler }) => (handler ? events : []));
  const signals = [...new Set(trapped)]
    .filter((event) => event !== 'EXIT' && event !== 'ERR')
    .map((event) => `SIG${event}`);
  const target = { node, typescript, nullish: true };
  const program: Program = {
    facts,
    variables: inferVariables(facts),
    sources,
    notes,
    script,
    host,
    dialect,
    target,
    functions: new Map(),
    hoisted: [],
    signals,
    names: { count: 0 },
  };
  const lowered = lowerProgram(program, options);
  const problems = sources.problems();
  if (problems.length > 0) return { kind: 'declined', problems };

  const { heading, imports, body } = finish(lowered, program);
  const lines = imports.map(
    ({ module, names }) =>
      `import { ${names.join(', ')} } from ${JSON.stringify(module === RUNTIME ? request.runtime : module)};`,
  );
  const parts = [shebang ? '#!/usr/bin/env node' : '', heading, lines.join('\n'), body].filter(Boolean);
  const helpers = imports.find(({ module }) => module === RUNTIME)?.names ?? [];
  const whole = parts.map((part, at) => (at === 0 && shebang ? `${part}\n` : `${part.trimEnd()}\n\n`)).join('');
  return {
    kind: 'converted',
    text: `${whole.trimEnd()}\n`,
    helpers,
    sourced: [...new Set(sourced.map((file) => file.path))],
  };
}

function lowerProgram(program: Program, options: Record<string, boolean>): Statement[] {
  const { script, signals, facts } = program;
  const cx: Context = {
    ...program,
    out: [],
    unsettled: [],
    moment: {
      span: script.body.span,
      mode: 'ignore',
      options: initialState().options,
      ifs: undefined,
      hasMoved: false,
      callees: new Set(),
    },
    frame: { kind: 'program', hasHook: false },
    isTopLevel: true,
    loops: [],
    substitutionNeed: undefined,
    trap: undefined,
    lower: {
      list: lowerList,
      condition: lowerCondition,
      pipeline: lowerPipeline,
      command: lowerCommand,
      substitution: substitute,
      text: textOf,
      arithmetic: numberOf,
    },
  };
  lowerList(script.body, (status) => statement(assign(member(PROCESS, 'exitCode'), status)), cx);
  emit(cx, ...cx.hoisted);
  const opening = [
    ...(signals.length > 0 ? [awaited(helper('watchSignals', array(signals)))] : []),
    ...(options.xtrace ? [helper('showCommands')] : []),
    ...(facts.togglesErrexit && !options.errexit ? [helper('stopOnFailure', false)] : []),
  ];
  const firstCode = Math.max(
    0,
    cx.out.findIndex(({ kind }) => kind !== 'comment' && kind !== 'blank'),
  );
  return cx.out.toSpliced(
    cx.out.slice(0, firstCode).findLastIndex(({ kind }) => kind === 'blank') + 1,
    0,
    ...opening.map(statement),
  );
}
