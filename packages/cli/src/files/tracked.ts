import { spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';

/** Inside a hook these name one repository, which need not be the one that is asked about. */
const LOCATING_VARIABLES = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };

/** The files that git tracks although a pattern ignores them, and the folders above them. None, where git fails. */
export function trackedDespitePatterns(repository: string): ReadonlySet<string> {
  // A repository's settings can name a monitor for git to run.
  const settings = ['-C', repository, '-c', 'core.fsmonitor=false'];
  const { status, stdout } = spawnSync(
    'git',
    [...settings, 'ls-files', '-z', '--cached', '--ignored', '--exclude-standard'],
    {
      // Windows looks for a program in this folder first, so it must not be the project's.
      cwd: dirname(process.execPath),
      env: { ...process.env, ...LOCATING_VARIABLES },
      encoding: 'utf8',
      maxBuffer: Infinity,
      stdio: ['ignore', 'pipe', 'ignore'],
    },
  );
  const tracked = new Set<string>();
  for (const name of status === 0 ? stdout.split('\0').filter(Boolean) : []) {
    for (let path = join(repository, name); path !== repository && !tracked.has(path); path = dirname(path))
      tracked.add(path);
  }
  return tracked;
}
