import { readdirSync, realpathSync } from 'node:fs';
import { isAbsolute } from 'node:path';

/** The paths that a pattern with `*` or `?` in its last name matches. As in `sh`, none gives the pattern itself. */
export function expandStars(pattern: string, cwd?: string | URL): string[] {
  const folder = pattern.slice(0, pattern.lastIndexOf('/') + 1);
  const escaped = pattern.slice(folder.length).replace(/[$()+.[\\\]^{|}]/g, '\\$&');
  const shape = new RegExp(`^(?!\\.)${escaped.replace(/\?/g, '.').replace(/\*+/g, '.*')}$`, 'su');
  try {
    const names = readdirSync(isAbsolute(folder) ? folder : `${cwd ? realpathSync(cwd) : '.'}/${folder}`);
    const found = names.filter((name) => shape.test(name)).map((name) => folder + name);
    return found.length > 0 ? found.sort() : [pattern];
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    return [pattern];
  }
}
