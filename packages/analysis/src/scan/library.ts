/**
 * How the outcome arrives. `throws`: as with execSync. `result`: an object, as with spawnSync. `callback`: as with
 * exec. `promise`: rejects on failure. `promised-result`: resolves on failure too. `child`: as with spawn.
 */
export type Form = 'throws' | 'result' | 'callback' | 'promise' | 'promised-result' | 'child';

/**
 * `command`: a line for a shell. `argv`: a program and a list. `line`: a line that the library splits itself.
 * `template`: a tagged template. `work`: nothing that names one program.
 */
export type Takes = 'command' | 'argv' | 'line' | 'template' | 'work';

/** All that is known about a module that starts processes. */
export interface Library {
  /** Its specifier. */
  name: string;
  /** Other specifiers that give the same functions. */
  aliases?: readonly string[];
  /** It is loaded by all kinds of means, so its name in quotes is sign enough. */
  loadedAnyhow?: true;
  /** It is never imported: it adds its functions to this module. */
  patches?: string;
  /** The global that holds its functions. */
  object?: string;
  /** The functions that become globals in a file whose text matches. */
  globals?: { names: readonly string[]; when: RegExp };
  /** Whether the `env` option takes the place of the environment, or is laid over it. */
  env: 'replaces' | 'extends';
  /** The properties of a result or a child that tell how the command ended, the plainest first. */
  status: readonly string[];
  throwing?: Throwing;
  /** The shell of its templates or command lines, where that is not Node's choice. */
  shell?: OwnShell;
  /** The option that holds what it hands to Node's `spawn`. Analysis reads those as if they were its own. */
  nodeOptions?: string;
  /** Calling a function with only options gives the same function with those options bound. */
  presets?: true;
  /** It splits the name of the program into words. */
  splitsProgram?: true;
  /** Under `shell` it escapes the argument list, where Node only joins it. */
  escapesList?: true;
  /** Why quoting a value does not make it safe. */
  defeatsQuoting?: string;
  functions: readonly Functions[];
}

/** How a caller chooses whether a failure throws. */
export interface Throwing {
  option?: string;
  /** The value of that option under which a failure throws. */
  when?: boolean;
  /** Methods of a command, or of the tag itself, that stop it throwing when given this value or none. */
  methods?: Readonly<Record<string, boolean>>;
}

export interface OwnShell {
  dialect: 'bash' | 'other';
  /** Whether it runs under `set -euo pipefail`. */
  strict?: true;
  /** `word`: each value of a template is put in quotes of its own. `in-place`: it is data, even between quotes. */
  quotes?: 'word' | 'in-place';
  /** What hands a template a value that is not to be quoted: the key of an object, or a function. */
  raw?: string;
}

/** Functions of one library that are called alike. */
export interface Functions {
  /** Dotted where they are nested. The empty name is the module itself, or its default export. */
  names: readonly string[];
  takes: Takes;
  form: Form;
  /** They are methods: of an instance of this class, which is given the command, or (`*`) of any function's result. */
  on?: string;
  /**
   * Where the program's arguments are, if not in a list after it. `spread`: each is an argument of the call. `whole`:
   * one list holds the program too, and may be the option `cmd`. `option`: the list is the option `args`.
   */
  list?: 'spread' | 'whole' | 'option';
  /** The library's function of the same form that takes a program and a list. It may be the function itself. */
  twin?: string;
  /** The form when a callback is given. */
  withCallback?: Form;
  /** The option that has the same effect as a callback. */
  asyncOption?: string;
  /** The value of the call is the status itself. */
  givesStatus?: true;
  /** Options that other functions have, and these ignore. */
  ignores?: readonly ('shell' | 'throwing')[];
  /** The values of its template are not quoted. */
  raw?: true;
}
