import type { ChildProcess, spawn } from 'node:child_process';
import type { JobStage } from './outcome.ts';

/** What `startChildren` needs of a stage. Where `stdio` says `'pipe'`, `ends` tells what Node's pipe stands for. */
export type ChildPlan = Pick<JobStage, 'file' | 'args' | 'options' | 'ends' | 'refusal'>;

/** What happened to a stage. */
export interface StageEvent {
  /** It has ended. `excused` says that it has not failed, whatever its code. */
  exit?: { code: number | null; signal: string | null; pid?: number | undefined; excused?: boolean };
  /** Why it did not start. */
  error?: { message: string; code?: string | undefined };
  /** It has ended, and Node's pipes from it are closed. */
  isClosed?: boolean;
}

/** Takes what a program wrote to one of Node's pipes. */
export type KeepOutput = (pipe: string, bytes: Buffer) => void;

/** Starts the stages of a job. It also runs as text on a worker, so it may name nothing outside itself. */
export function startChildren(
  start: typeof spawn,
  stages: readonly ChildPlan[],
  note: (index: number, event: StageEvent) => void,
  keep?: KeepOutput,
): (ChildProcess | undefined)[] {
  const startOne = ({ file, args, options, ends }: ChildPlan, index: number): ChildProcess | undefined => {
    const refuse = (error: Error) => void note(index, { error: { ...error, message: error.message } });
    try {
      const child = start(file, args, options);
      return child.on('error', (error) => child.pid || refuse(error)).pid ? child : undefined;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).errno !== -8) return refuse(error as Error);
      // A script with no `#!` line is one for /bin/sh, which only some C libraries know. -8 is ENOEXEC.
      return startOne({ file: '/bin/sh', args: ['-c', 'exec "$0" "$@"', file, ...args], options, ends }, index);
    }
  };
  const children = stages.map((stage, index) => (stage.refusal ? undefined : startOne(stage, index)));
  children.forEach((child, index) => {
    const { stdin: next } = children[index + 1] || { stdin: null };
    // The next program's input ends when this one is gone, or if it never started.
    const endNext = () => next && next.end();
    if (!child) return void endNext();
    let excused = false;
    child.on('exit', (code, signal) => note(index, { exit: { code, signal, pid: child.pid, excused } }));
    child.on('close', endNext).on('close', () => note(index, { isClosed: true }));
    // A program need not read its input.
    if (child.stdin) child.stdin.on('error', () => undefined);
    [child.stdout, child.stderr].forEach((stream, at) => {
      const pipe = `${(stages[index] as ChildPlan).ends[at + 1]}`;
      if (stream && keep && !pipe.startsWith('link')) stream.on('data', (bytes) => keep(pipe, bytes));
      if (!stream || !pipe.startsWith('link')) return;
      // With no real pipe between two programs, we carry the data, and cut off a writer whose reader has left.
      const cutOff = () => ((excused = true), process.platform === 'win32' || child.kill('SIGPIPE'), stream.destroy());
      if (next) stream.pipe(next, { end: false }).on('close', () => stream.once('data', cutOff).resume());
      else stream.once('data', cutOff);
    });
  });
  return children;
}

/** Signals the programs, and stops listening to them. It too runs as text. */
export function haltChildren(children: readonly (ChildProcess | undefined)[], signal?: NodeJS.Signals | number): void {
  for (const child of children) if (child) child.kill(signal);
  for (const child of children) for (const stream of child ? child.stdio : []) if (stream) stream.destroy();
}
