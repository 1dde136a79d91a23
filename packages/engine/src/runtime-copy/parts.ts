import { readFileSync } from 'node:fs';
import { once } from '../once.ts';
import { packageFile } from '../package-file.ts';

/** The runtime, cut into its top-level declarations by the build. */
export interface RuntimeParts {
  /** The values that the runtime exports. */
  exports: string[];
  /** Those of them that have code for one of `SEPARABLE_OPTIONS`. */
  takingOptions: string[];
  /** The oldest major version of Node that each of them runs on. */
  oldestNode: Record<string, number>;
  imports: NodeImport[];
  /** In an order in which they can be evaluated. */
  ts: Part[];
  js: Part[];
}

export interface NodeImport {
  module: string;
  name: string;
  local: string;
}

export interface Part {
  names: string[];
  isType: boolean;
  /** The comments above it. */
  comment: string;
  /** Without `export`. */
  code: string;
  /** The other parts and the imports that it names outside its branches. */
  uses: string[];
  /** In the order of the code. */
  branches: OptionBranch[];
}

/** Whole lines of a part that do nothing unless a call has one of these options. */
export interface OptionBranch {
  /** Each is a name, or `name=value`. With none, only a copy that has every option keeps the lines. */
  options: string[];
  start: number;
  end: number;
  uses: string[];
}

export const REDIRECT_OPTIONS = ['stdin', 'stdout', 'stderr'];

/** A copy that lacks the code for one of these refuses the option. */
const REFUSABLE_OPTIONS = [...REDIRECT_OPTIONS, 'input', 'cwd', 'timeout', 'signal'];

/** The options whose code a copy holds only if a call has them. Without it, those that it does not refuse still work. */
export const SEPARABLE_OPTIONS = [...REFUSABLE_OPTIONS, 'env', 'encoding', 'maxBuffer', 'killSignal'];

/** The runtime's syntax, ES2018, needs this version of Node. */
export const OLDEST_NODE = 10;

export const PARTS_FILE = 'dist/runtime-parts.json';

export const runtimeParts = once((): RuntimeParts => JSON.parse(readFileSync(packageFile(PARTS_FILE), 'utf8')));

/** The oldest major version of Node on which this export of the runtime works. */
export function oldestNodeFor(name: string): number {
  return runtimeParts().oldestNode[name] ?? OLDEST_NODE;
}

/** Whether calls that have these options may have this one. A value `*` stands for any. */
export function mayHave(used: ReadonlySet<string>, option: string): boolean {
  return used.has(option) || used.has(option.replace(/=.*/, '=*'));
}

/** Every option, as a name or as `name=value`, that has code of its own in the runtime. */
export const branchOptions = once((): string[] => {
  const ofBranches = runtimeParts().js.flatMap(({ branches }) => branches.flatMap(({ options }) => options));
  return [...new Set([...SEPARABLE_OPTIONS, ...ofBranches])];
});

/** What a copy for calls with these options refuses: whole options, and single values of the others. */
export function refusedOptions(used: ReadonlySet<string>): string[] {
  return branchOptions().filter((option) => {
    const [name = '', value] = option.split('=');
    return REFUSABLE_OPTIONS.includes(name) && !mayHave(used, option) && (value === undefined || used.has(name));
  });
}

/** The names of the parts and imports that these exports need, given which branches are kept. */
export function neededBy(
  names: readonly string[],
  parts: readonly Part[],
  keeps: (branch: OptionBranch) => boolean,
): Set<string> {
  const needed = new Set(names);
  for (const name of needed) {
    for (const { uses, branches } of parts.filter((part) => part.names.includes(name))) {
      for (const used of [...uses, ...branches.filter(keeps).flatMap((branch) => branch.uses)]) needed.add(used);
    }
  }
  return needed;
}
