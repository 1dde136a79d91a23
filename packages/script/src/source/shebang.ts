export type Dialect = 'sh' | 'bash';

const DIALECTS: Readonly<Record<string, Dialect>> = { sh: 'sh', dash: 'sh', ash: 'sh', bash: 'bash' };
const OTHER_SHELLS = ['zsh', 'ksh', 'mksh', 'fish', 'csh', 'tcsh'];

export interface Shebang {
  program: string;
  /** Absent for a program other than sh and Bash. */
  dialect: Dialect | undefined;
  flags: string[];
}

export function shebangOf(text: string): Shebang | undefined {
  const [, line] = /^\uFEFF?#!(.*)/.exec(text) ?? [];
  if (line === undefined) return undefined;
  const words = line.trim().split(/\s+/);
  const nameOf = (word: string) => word.slice(word.lastIndexOf('/') + 1);
  const at = words.findIndex((word) => !['env', 'busybox'].includes(nameOf(word)) && !/^-|=/.test(word));
  const program = nameOf(words[at] ?? '');
  return {
    program,
    dialect: Object.hasOwn(DIALECTS, program) ? DIALECTS[program] : undefined,
    flags: words.slice(at + 1),
  };
}

/** Whether a file that starts with this text is run by a shell. */
export function hasShellShebang(text: string): boolean {
  const shebang = shebangOf(text);
  return shebang !== undefined && (shebang.dialect !== undefined || OTHER_SHELLS.includes(shebang.program));
}
