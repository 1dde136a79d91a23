import { spawn, type ChildProcess } from 'node:child_process';
import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { constants as osConstants } from 'node:os';
import { quietly } from '../quietly.ts';
import type { StageEvent } from './children.ts';
import type { Job, JobStage } from './outcome.ts';
import type { BlockedChildren } from './pipeline-worker.ts';
import { noteEvent } from './supervise.ts';

// `spawn` starts a program at once, but only the event loop collects its status. Until then, Linux shows it in /proc.
let uncollectedChildren = 0;

/** Whether these programs can be started on this thread, and followed through /proc while it blocks. */
export function canFollowHere({ stages }: Job): boolean {
  // What only imitates Linux has no flags, page faults or addresses here, and no true status either.
  const own = process.versions['bun'] || process.versions['deno'] ? [] : procFields(process.pid);
  const isLinux = own[4] === `${process.ppid}` && [9, 10, 51].every((field) => Number(own[field]) > 0);
  // Each program counts towards the limit on processes until its status is collected.
  return isLinux && uncollectedChildren < 200 && stages.every(keepsItsUser);
}

// /proc hides the status of a program that changes its user, as one with a set-ID bit does, and a script may.
function keepsItsUser({ file, words, options: { env = process.env, uid, gid, stdio } }: JobStage): boolean {
  const changers = /\b(?:sudo|su|doas|pkexec|runuser|gosu|setpriv|chroot|unshare|nsenter|tcpdump)\b/;
  if (changers.test(words.join(' ')) || uid != null || gid != null || `${stdio}`.includes('pipe')) return false;
  const paths = file.includes('/') ? [file] : `${env['PATH']}`.split(':').map((folder) => `${folder || '.'}/${file}`);
  const path = paths.find((each) => !each.startsWith('/') || existsSync(each)) || '';
  const descriptor =
    path.startsWith('/') && (statSync(path).mode & 0o176111) === 0o100111 && quietly(() => openSync(path, 'r'));
  const start = Buffer.alloc(4);
  if (descriptor) closeSync((readSync(descriptor, start, 0, 4, 0), descriptor));
  return `${start}` === '\x7fELF';
}

/** Starts programs on this thread. */
export function startHere(job: Job): BlockedChildren {
  const children = job.stages.map(({ file, args, options, status }, index) => {
    try {
      if (status) return undefined;
      const child = spawn(file, args, options).on('error', () => undefined);
      if (!child.pid) throw new Error(`The system refused to start ${file}`);
      uncollectedChildren++;
      return child.on('exit', () => uncollectedChildren--);
    } catch (error) {
      return void noteEvent(job, index, { error: error as Error });
    }
  });
  const look = (child: ChildProcess | undefined, index: number) => {
    const exit = child && !(job.stages[index] as JobStage).status && zombieExit(child);
    if (exit) noteEvent(job, index, { exit, isClosed: true });
  };
  const halt = () => children.forEach((child) => child && child.kill(job.options.killSignal));
  return { poll: () => children.forEach(look), halt };
}

function zombieExit({ pid, spawnfile }: ChildProcess): StageEvent['exit'] {
  // Its state, its count of threads, and its status as `wait` gives it.
  const { 3: state, 20: threads, 52: waited } = procFields(pid as number);
  if (state && (state !== 'Z' || threads !== '1')) return undefined;
  const [number, code] = [Number(waited) & 127, Number(waited) >> 8];
  const [signal = `SIG${number}`] = Object.entries(osConstants.signals).find(([, each]) => each === number) || [];
  if (number) return { code: null, signal, pid };
  // A hidden status reads as 0. What hides it also hides the namespaces of the process.
  if (code || existsSync(`/proc/${pid}/ns/pid`)) return { code, signal: null, pid };
  uncollectedChildren = Infinity;
  process.emitWarning(`The exit status of ${spawnfile} is not known, because it changed its user`);
  return { code: null, signal: null, pid, excused: true };
}

// Numbered as in proc(5). The second is the program's name, which may hold spaces.
function procFields(pid: number): string[] {
  return (quietly(() => readFileSync(`/proc/${pid}/stat`, 'latin1')) || '').replace(/^[^]*\)/, '0 1 2').split(' ');
}
