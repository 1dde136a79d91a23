import { basename } from 'node:path';
import { findTsconfig, type PlannedCopy } from '@debash/engine';
import { pathFrom } from '../result.ts';
import type { Run } from '../run.ts';
import type { Compilation, TypeFault } from './compilation.ts';
import type { Change, Fixing } from './fixing.ts';

const TYPESCRIPT_NAME = /\.([cm]?ts|tsx)$/;
const JAVASCRIPT_NAME = /\.([cm]?js|jsx)$/;

/** The changed files of one tsconfig, while they are checked. */
interface Subject {
  run: Run;
  fixing: Fixing;
  /** Of the tsconfig, as it is shown. */
  name: string;
  compilation: Compilation;
}

/** Takes back each rewrite that adds a type error to a file, by the tsconfig of that file. */
export function checkTypes(run: Run, fixing: Fixing): void {
  const cleared = new Map<string, string>();
  // Where a rewrite of several files is taken back, lesser ones may step in, which are checked in their turn.
  for (;;) {
    const changes = fixing.changes().filter(({ path, text }) => cleared.get(path) !== text);
    if (changes.length === 0) return;
    const byTsconfig = new Map<string | undefined, Change[]>();
    for (const change of changes) {
      const tsconfig = tsconfigOf(change.path);
      byTsconfig.set(tsconfig, [...(byTsconfig.get(tsconfig) ?? []), change]);
      cleared.set(change.path, change.text);
    }
    for (const [tsconfig, own] of byTsconfig) if (tsconfig) checkUnder(tsconfig, own, run, fixing);
  }
}

function tsconfigOf(path: string): string | undefined {
  const isTyped = TYPESCRIPT_NAME.test(path);
  const tsconfig = isTyped || JAVASCRIPT_NAME.test(path) ? findTsconfig(path) : undefined;
  return isTyped || tsconfig?.options.checkJs === true ? tsconfig?.path : undefined;
}

function checkUnder(tsconfig: string, changes: readonly Change[], run: Run, fixing: Fixing): void {
  const name = pathFrom(run.cwd, tsconfig);
  run.progress.show(() => `Checking types: ${name}`);
  const paths = changes.map(({ path }) => path);
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- It loads the whole compiler.
  const { createCompilation }: typeof import('./compilation.ts') = require('./compilation.ts');
  const compilation = createCompilation(tsconfig, paths, textsOf(fixing));
  if (typeof compilation === 'string') {
    note(run, `The types of the files under ${name} were not checked: ${compilation}.`);
    return;
  }
  const subject = { run, fixing, name, compilation };
  for (const copy of fixing.copies()) {
    const importers = copy.importers.filter((path) => paths.includes(path));
    if (TYPESCRIPT_NAME.test(copy.path) && importers.length > 0) checkCopy(copy, importers, subject);
  }
  refuseNewErrors(paths, subject);
}

function textsOf(fixing: Fixing): Map<string, string> {
  return new Map([...fixing.changes(), ...fixing.copies()].map(({ path, text }) => [path, text]));
}

function checkCopy(copy: PlannedCopy, importers: string[], { run, fixing, name, compilation }: Subject): void {
  const [fault] = compilation.faultsIn(copy.path);
  if (!fault) return;
  // Settings such as an old `target` make TypeScript complain of code that Node runs. Only ES5 changes what it means.
  if (!compilation.targetsEs5) {
    run.workspace.copyPlan().exemptFromTypeCheck(copy.path);
    note(run, `${basename(copy.path)} has \`// @ts-nocheck\`, since ${name} would refuse it (${describe(fault)}).`);
    return;
  }
  const reason = `${basename(copy.path)} needs a \`target\` of ES2015 or later in ${name}`;
  for (const path of importers) fixing.takeBack(path, (text) => (text.includes('debash-runtime') ? reason : undefined));
}

function refuseNewErrors(paths: readonly string[], { run, fixing, compilation }: Subject): void {
  compilation.use(textsOf(fixing));
  const faulty = paths.filter((path) => {
    run.progress.show(() => `Checking types: ${pathFrom(run.cwd, path)}`);
    return compilation.faultsIn(path).length > 0;
  });
  if (faulty.length === 0) return;
  compilation.use(new Map(fixing.changes().map(({ path, source }) => [path, source.text])));
  const known = new Map(faulty.map((path) => [path, compilation.faultsIn(path)]));
  let texts = textsOf(fixing);
  for (const [path, before] of known) {
    let isFirst = true;
    fixing.takeBack(path, () => {
      if (!isFirst) texts = textsOf(fixing);
      isFirst = false;
      compilation.use(texts);
      const added = firstAdded(compilation.faultsIn(path), before);
      return added && `it would add a type error to ${pathFrom(run.cwd, path)} (${describe(added)})`;
    });
  }
}

/** Errors are counted by their code, since an old one may now name other types. */
function firstAdded(faults: readonly TypeFault[], known: readonly TypeFault[]): TypeFault | undefined {
  const count = (list: readonly TypeFault[], code: number) => list.filter((each) => each.code === code).length;
  const grown = faults.filter(({ code }) => count(faults, code) > count(known, code));
  return grown.find(({ message }) => !known.some((each) => each.message === message)) ?? grown[0];
}

function describe({ code, message }: TypeFault): string {
  return `TS${code}: ${message.replace(/\.$/, '')}`;
}

function note({ notes }: Run, text: string): void {
  if (!notes.includes(text)) notes.push(text);
}
