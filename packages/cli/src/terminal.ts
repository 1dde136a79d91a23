import { createColors } from 'picocolors';

export interface Output {
  write(data: string | Uint8Array): unknown;
  isTTY?: boolean;
  columns?: number;
}

/** All that the command knows of its process. */
export interface Terminal {
  cwd: string;
  env: NodeJS.ProcessEnv;
  stdout: Output;
  stderr: Output;
  /** The built file that further threads can load. */
  bundle?: string;
  readInput(): Buffer;
  /** The next line of standard input, if there is one. */
  readLine(): string | undefined;
}

export type Colors = ReturnType<typeof createColors>;

export function colorsFor({ isTTY = false }: Output, env: NodeJS.ProcessEnv): Colors {
  if (env.NO_COLOR) return createColors(false);
  if (env.FORCE_COLOR) return createColors(env.FORCE_COLOR !== '0' && env.FORCE_COLOR !== 'false');
  return createColors(isTTY && env.TERM !== 'dumb');
}

/** Text from a user's files must not move the cursor, or start a line of its own in a CI log. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(0x2400 + code) : '\ufffd';
  });
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

/** Breaks at spaces, where the output is a terminal of known width. */
export function wrapped(text: string, indent: number, columns: number | undefined): string[] {
  const room = columns === undefined ? Infinity : Math.max(columns - indent, 30);
  const lines: string[] = [];
  for (const word of printable(text).split(' ')) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= room) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines.map((line) => ' '.repeat(indent) + line);
}
