import type { ts } from 'ts-morph';
import type { Text } from './text.ts';

/** A call that starts a process, directly or through the project's own wrappers. */
export interface CallSite {
  node: ts.CallExpression | ts.TaggedTemplateExpression;
  /** The function that finally starts the process. */
  api: Api;
  /** The wrappers between this call and `api`, outermost first. Empty for a direct call. */
  via: WrapperStep[];
  shell: Shell;
  /** All that the shell reads, with whatever wrappers add around the caller's part. Absent when no shell is started. */
  command: Text | undefined;
  /** The program and its arguments, when no shell is started. */
  argv: Text[] | undefined;
  /** The arguments of a direct call that make up the command: one string, or a file and its argument list. */
  commandNodes: ts.Expression[];
  /** For a wrapper, the options of the call that it ends in. */
  options: Options;
  /** The completion callback of a direct call, in any form: a function, a name, a call. */
  callback: ts.Expression | undefined;
}

export interface Api {
  module: string;
  /** The export's own name, whatever it is called here. `promisify(exec)` is `exec` with the form `promise`. */
  name: string;
  /**
   * How the outcome arrives. `throws`: as with execSync. `result`: an object, as with spawnSync. `callback`: as with
   * exec. `promise`: rejects on failure. `promised-result`: resolves on failure too. `child`: as with spawn.
   */
  form: 'throws' | 'result' | 'callback' | 'promise' | 'promised-result' | 'child';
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
    }
  /** Meant for cmd.exe or PowerShell. */
  | { kind: 'windows'; evidence: string }
  /** A shell is started, but options that cannot be seen may choose which. */
  | { kind: 'unknown' };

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
