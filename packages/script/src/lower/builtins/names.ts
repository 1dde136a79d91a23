const NEEDS_SHELL = 'has a meaning only inside a shell';

/** The builtins that are declined, with the reason for each. */
export const REFUSED: ReadonlyMap<string, string> = new Map([
  ['eval', '`eval` runs text as shell code, and the program has no shell'],
  ['alias', '`alias` changes how later lines are read; write a function'],
  ['ulimit', '`ulimit` sets limits that Node has no call for'],
  ...'bg fg jobs disown bind caller compgen complete compopt dirs enable fc help history logout suspend times unalias builtin'
    .split(' ')
    .map((name) => [name, `\`${name}\` ${NEEDS_SHELL}`] as const),
]);

/** What is never started as a program. `echo` and its kin are tools, which a call in JavaScript shares. */
export const SHELL_ONLY: ReadonlySet<string> = new Set([
  ...REFUSED.keys(),
  ...'. source : true false [ test let cd pushd popd exit return break continue exec set shopt shift trap wait kill'.split(
    ' ',
  ),
  ...'local declare typeset export readonly unset read mapfile readarray getopts umask type hash'.split(' '),
]);
