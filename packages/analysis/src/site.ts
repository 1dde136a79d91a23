import type { Setting } from '@debash/programs';
import type { ts } from 'ts-morph';
import type { Functions, Library, Throwing } from './scan/library.ts';
import type { Text } from './text.ts';

/** A call that starts a process, directly or through the project's own wrappers. */
export interface CallSite {
  node: ts.CallExpression | ts.TaggedTemplateExpression;
  /** The function that finally starts the process. */
  api: Api;
  /** Whether the callee can be nothing else. A default parameter or a public field may be replaced. */
  certain: boolean;
  /** The callee was reached through an import that only the tail of its path matched. No fix may rest on that. */
  guessed: boolean;
  /** The wrappers between this call and `api`, outermost first. Empty for a direct call. */
  via: WrapperStep[];
  shell: Shell;
  /** All that the shell reads, with whatever wrappers add around the caller's part. Absent when no shell is started. */
  command: Text | undefined;
  /** The program, when no shell is started. */
  program: Text | undefined;
  /** The arguments of a direct call that make up the command: one string, or a file and its argument list. */
  commandNodes: ts.Expression[];
  /** For a wrapper, the options of the call that it ends in. */
  options: Options;
  /** The completion callback of a direct call, in any form: a function, a name, a call. */
  callback: ts.Expression | undefined;
}

/** One function of a library, with the facts of its row in the table. */
export interface Api extends Omit<Functions, 'names'> {
  module: string;
  /** The export's own name, whatever it is called here. `promisify(exec)` is `exec` with the form `promise`. */
  name: string;
  library: Library;
  /** The library's way to choose whether a failure throws, if this function obeys it. */
  throwing: Throwing | undefined;
}

export interface WrapperStep {
  name: string;
  /** Absent for a wrapper that the config declares. */
  declaration: ts.Node | undefined;
}

export type Shell =
  | { kind: 'none' }
  | {
      kind: 'posix';
      dialect: 'sh' | 'bash' | 'other';
      /** `default` is Node's own choice, which is cmd.exe on Windows. `argument` is `sh -c`. */
      chosenBy: 'default' | 'option' | 'argument';
      /** What follows the script of `sh -c`, and flags such as `-e` or `-l` before it. */
      extraArguments: boolean;
      /** What such flags turn on. */
      settings?: readonly Setting[];
      /** The program that hands the script to a shell of its own choice or in another place: `ssh`, `docker exec`. */
      launcher?: string;
    }
  /** Meant for cmd.exe or PowerShell. */
  | { kind: 'windows'; evidence: string }
  /** Options that cannot be seen may choose the shell. `explicit`: the `shell` option is set, to who knows what. */
  | { kind: 'unknown'; explicit: boolean };

export interface Options {
  /** The options argument of a direct call. */
  node: ts.Expression | undefined;
  /** Whether `properties` is certain to be all there is: no unknown spread, parameter or later change. */
  complete: boolean;
  properties: ReadonlyMap<string, OptionValue>;
}

export interface OptionValue {
  /** May stand in another function or file, when the object is shared. */
  node: ts.Expression;
  /** Its value, where that is a known constant. */
  constant: { value: Constant } | undefined;
}

export type Constant = string | number | boolean | null | undefined | Constant[];
