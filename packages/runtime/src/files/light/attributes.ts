import { execFileSync } from 'node:child_process';
import { appendFileSync, chmodSync, existsSync, statSync, utimesSync } from 'node:fs';

/** `touch`. Node can set the time only of one's own file, so another's is left to the real `touch`. */
export function touchPathSync(path: string): void {
  try {
    if (existsSync(path)) utimesSync(path, new Date(), new Date());
    else appendFileSync(path, '');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') throw error;
    execFileSync('touch', ['--', path], { stdio: 'pipe' });
  }
}

/** `touch`. */
export async function touchPath(path: string): Promise<void> {
  touchPathSync(path);
}

/** `chmod` with one change such as `+x` or `go-w`. Where it names nobody, the umask decides. */
export function adjustModeSync(path: string, change: string): void {
  const bits: Record<string, number> = { u: 0o700, g: 0o70, o: 0o7, a: 0o777, r: 0o444, w: 0o222, x: 0o111 };
  const [who, what = 0] = change
    .split(/[+-]/)
    .map((part) => [...part].reduce((all, each) => all | (bits[each] || 0), 0));
  const [mode, named] = [statSync(path).mode & 0o7777, what & (who || ~process.umask())];
  chmodSync(path, change.includes('+') ? mode | named : mode & ~named);
}

/** `chmod` with one change such as `+x` or `go-w`. */
export async function adjustMode(path: string, change: string): Promise<void> {
  adjustModeSync(path, change);
}
