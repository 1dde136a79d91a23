import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as runtime from '@debash/runtime';
import { local } from '../../../code/build.ts';
import { printExpression } from '../../../code/print.ts';
import { DEFAULT_TARGET, simplify } from '../../../code/simplify/index.ts';
import { decline, isDeclined, mapAll, type Outcome } from '../../../outcome.ts';
import { argumentFrom } from '../../argument.ts';
import { applyFilters } from '../../chain.ts';
import { linesStream, textOf, textStream } from '../../stream.ts';
import type { Filter, FilterContext, Stream } from '../../tool.ts';
import { FILTERS } from '../index.ts';

interface Result {
  stdout: string;
  status: number | null;
}

/** One way in which the planner can use a chain. */
interface Use {
  name: string;
  input: Stream;
  consumer: FilterContext['consumer'];
  accepts(text: string): boolean;
}

const NEXT_STAGE = new RegExp(` \\| (?=(?:${FILTERS.flatMap(({ names }) => names).join('|')})\\b)`);

const isEnded = (text: string) => text === '' || text.endsWith('\n');

const USES: readonly Use[] = [
  { name: 'text', input: textStream(local('input')), consumer: 'exact', accepts: () => true },
  { name: 'trimmed', input: textStream(local('input')), consumer: 'trimmed', accepts: () => true },
  { name: 'lines', input: linesStream(local('inputLines')), consumer: 'exact', accepts: isEnded },
];

/** The filters of a pipeline whose stages are parted by ` | `. In a word, `$VALUE` is known only at run time. */
export function filtersOf(pipeline: string): Outcome<Filter[]> {
  return mapAll(pipeline.split(NEXT_STAGE), (stage) => {
    const [name = '', ...words] = runtime.shellSplit(stage);
    const value = { code: local('value'), type: 'string' } as const;
    const args = words.map((word) =>
      argumentFrom(word.split(/(\$VALUE)/).map((part) => (part === '$VALUE' ? value : part))),
    );
    const filter = FILTERS.find(({ names }) => names.includes(name))?.translate({ name, args, dialect: 'sh' });
    if (filter === undefined || filter.kind === 'native') throw new Error(`${name} is not a filter`);
    return isDeclined(filter) || filter.files.length === 0 ? filter : decline('it reads files');
  });
}

export function codeOf(filters: readonly Filter[], { input, consumer }: Pick<Use, 'input' | 'consumer'>): string {
  const text = textOf(applyFilters(filters, input, { consumer, checked: true }));
  return printExpression(simplify(text, DEFAULT_TARGET)).text;
}

/** Where the code for a pipeline and the real tools part ways on the inputs, in words. */
export function differences(pipeline: string, inputs: readonly string[], value = ''): Outcome<string[]> {
  const filters = filtersOf(pipeline);
  if (isDeclined(filters)) return filters;
  const real = runReal(pipeline, inputs, value);
  return USES.flatMap((use) => {
    const code = codeOf(filters, use);
    const run = compile(code, value);
    const show = ({ stdout, status }: Result) =>
      JSON.stringify([status, use.consumer === 'trimmed' ? runtime.chomp(stdout) : stdout]);
    return real.flatMap(({ input, ...expected }) => {
      const actual = use.accepts(input) ? run(input) : expected;
      // The planner keeps a filter that can fail a process if anyone would see what it printed before.
      const isSameFailure =
        filters.some(({ canFail }) => canFail) && actual.status !== 0 && actual.status === expected.status;
      if (isSameFailure || show(actual) === show(expected)) return [];
      return `${pipeline} (${use.name}, VALUE=${value})\n${code}\ninput ${JSON.stringify(input)}\n real ${show(expected)}\n code ${show(actual)}`;
    });
  });
}

function compile(code: string, value: string): (input: string) => Result {
  const scope = { ...runtime, value };
  const run = new Function(...Object.keys(scope), 'input', 'inputLines', `return ${code};`);
  return (input) => {
    try {
      return {
        stdout: runtime.fromBytes(runtime.toBytes(run(...Object.values(scope), input, runtime.lines(input)))),
        status: 0,
      };
    } catch (error) {
      const { status, stdout } = error as Partial<Result>;
      if (typeof status === 'number') return { stdout: String(stdout), status };
      throw error;
    }
  };
}

/** One shell runs the pipeline on every input, which is far quicker than a spawn from Node for each. */
export function runReal(pipeline: string, inputs: readonly string[], value: string): (Result & { input: string })[] {
  const cwd = mkdtempSync(join(tmpdir(), 'debash-filters-'));
  try {
    inputs.forEach((input, at) => writeFileSync(join(cwd, `in${at}`), runtime.toBytes(input)));
    const script = `for at in ${[...inputs.keys()].join(' ')}; do cat in$at | ${pipeline} >out$at; echo $?; done`;
    const env = { PATH: process.env.PATH, LC_ALL: 'C.UTF-8', VALUE: value };
    const statuses = runtime.lines(spawnSync('sh', ['-c', script], { cwd, env, encoding: 'utf8' }).stdout);
    return inputs.map((input, at) => ({
      input,
      stdout: runtime.fromBytes(readFileSync(join(cwd, `out${at}`))),
      status: Number(statuses[at]),
    }));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
