import { basename } from 'node:path';
import { findTsconfig, type PlannedCopy } from '@debash/engine';
import type { Run } from '../run.ts';
import { pathFrom } from '../result.ts';
import { type Compilation, createCompilation, type TypeFault } from './compilation.ts';
import { type Fixing, isChanged, takeBack, textAfter } from './fixing.ts';

const TYPESCRIPT_NAME = /\.([cm]?ts|tsx)$/;

/** Takes back each rewrite that adds a type error to a TypeScript file, by the tsconfig of that file. */
export function checkTypes(run: Run, copies: readonly PlannedCopy[]): void {
  const byTsconfig = new Map<string, Fixing[]>();
  for (const fixing of run.fixings) {
    const { source, result } = fixing;
    const tsconfig = isChanged(result) && TYPESCRIPT_NAME.test(source.path) ? findTsconfig(source.path) : undefined;
    if (tsconfig) byTsconfig.set(tsconfig.path, [...(byTsconfig.get(tsconfig.path) ?? []), fixing]);
  }
  for (const [tsconfig, fixings] of byTsconfig) {
    const name = pathFrom(run.cwd, tsconfig);
    run.progress.show(() => `Checking types: ${name}`);
    const texts = new Map(fixings.map((fixing) => [fixing.source.path, textAfter(fixing)]));
    const used = copies.filter(
      ({ path, importers }) => TYPESCRIPT_NAME.test(path) && importers.some((each) => texts.has(each)),
    );
    for (const { path, text } of used) texts.set(path, text);
    const compilation = createCompilation(tsconfig, texts);
    if (typeof compilation === 'string') {
      run.notes.push(`The types of the files under ${name} were not checked: ${compilation}.`);
      continue;
    }
    for (const copy of used) checkCopy(run, copy, fixings, compilation, name);
    for (const fixing of fixings) {
      run.progress.show(() => `Checking types: ${pathFrom(run.cwd, fixing.source.path)}`);
      refuseNewErrors(run, fixing, compilation);
    }
  }
}

function checkCopy(run: Run, copy: PlannedCopy, fixings: Fixing[], compilation: Compilation, name: string): void {
  const [fault] = compilation.faultsIn(copy.path, copy.text);
  if (!fault) return;
  // Settings such as an old `target` make TypeScript complain of code that Node runs. Only ES5 changes what it means.
  if (!compilation.targetsEs5) {
    run.workspace.copyPlan().exemptFromTypeCheck(copy.path);
    run.notes.push(
      `${basename(copy.path)} has \`// @ts-nocheck\`, since ${name} would refuse it (${describe(fault)}).`,
    );
    return;
  }
  const reason = `${basename(copy.path)} needs a \`target\` of ES2015 or later in ${name}`;
  for (const fixing of fixings.filter(({ source }) => copy.importers.includes(source.path))) {
    takeBack(fixing, run.workspace, (text) => (text.includes('debash-runtime') ? reason : undefined));
  }
}

function refuseNewErrors({ workspace }: Run, fixing: Fixing, compilation: Compilation): void {
  const { path, text: original } = fixing.source;
  let known: TypeFault[] | undefined;
  takeBack(fixing, workspace, (text) => {
    const faults = compilation.faultsIn(path, text);
    const added = faults.length > 0 && firstAdded(faults, (known ??= compilation.faultsIn(path, original)));
    return added ? `it would add a type error (${describe(added)})` : undefined;
  });
  compilation.replace(path, textAfter(fixing));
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
