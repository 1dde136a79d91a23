import { constants as osConstants } from 'node:os';
import { Worker } from 'node:worker_threads';
import { announced, scriptLaunch, type ScriptOptions, type ScriptProgram, type ScriptWords } from './programs.ts';
import { scriptState } from './status.ts';
import { echoError, redirect, scriptStreams } from './streams.ts';

/** A program's process id and then its status, each -1 until it is known. */
export type ScriptJob = Int32Array;

/** A thread waits for the child, since this one is busy or blocked. It is text so that no bundler changes it. */
const JOB_WATCHER = `
const { launch, job } = require('worker_threads').workerData;
const note = (at, value) => { Atomics.store(job, at, value); Atomics.notify(job, at); };
const fail = (error) => { note(1, error.code === 'ENOENT' ? 127 : 126); note(0, 0); };
try {
  const child = require('child_process').spawn(launch.file, launch.args, launch.options).on('error', fail);
  child.on('exit', (code, signal) => note(1, signal ? 128 + require('os').constants.signals[signal] : code));
  if (child.pid) note(0, child.pid);
} catch (error) { fail(error); }`;

/** Starts a program with the script's streams, and returns once it is running. */
export function startScriptJob(program: ScriptProgram, args: ScriptWords, options: ScriptOptions): ScriptJob {
  const job = new Int32Array(new SharedArrayBuffer(8)).fill(-1);
  const all = announced(program, args);
  const undo = redirect(options);
  const launch = undo && scriptLaunch(all, options);
  if (launch) {
    const workerData = { launch, job };
    new Worker(JOB_WATCHER, { eval: true, execArgv: [], workerData }).unref();
    Atomics.wait(job, 0, -1);
    if (job[0] === 0) echoError(`${launch.file}: cannot be started`);
  } else job.set([0, undo ? 0 : options.unopened || 1]);
  if (undo) undo();
  return job;
}

const scriptJobs = new Map<number, ScriptJob>();

/** `program &`: gives its process id, for `wait` and `kill`. */
export function background(program: ScriptProgram, args: ScriptWords = [], options: ScriptOptions = {}): number {
  return keepJob(startScriptJob(program, args, awayFromInput(options)));
}

/** A job in the background does not read the script's own input. */
export function awayFromInput(options: ScriptOptions): ScriptOptions {
  return scriptStreams[0] === 0 && options.input === undefined ? { stdin: 'ignore', ...options } : options;
}

/** Gives the job's process id. One that did not start gets an id that no process has. */
export function keepJob(job: ScriptJob): number {
  const id = job[0] || 2 ** 30 + scriptJobs.size;
  scriptJobs.set(id, job);
  return id;
}

/** Waits for these jobs and gives the status of the last; or for all of them, and gives 0. */
export function wait(...ids: ScriptWords): number {
  let status = 0;
  for (const id of ids.length > 0 ? ids : [...scriptJobs.keys()]) {
    const job = scriptJobs.get(Number(id));
    while (job && Atomics.wait(job, 1, -1, 50) === 'timed-out') scriptState.afterCommand();
    if (ids.length > 0) status = job ? Atomics.load(job, 1) : /^\d+$/.test(String(id)) ? 127 : 1;
  }
  if (ids.length === 0) scriptJobs.clear();
  return status;
}

/** Sends a signal to each process, and gives 0 if any got it. */
export function kill(ids: ScriptWords, signal: keyof typeof osConstants.signals | number = 'SIGTERM'): number {
  const reached = ids.filter((id) => {
    try {
      if (/^-?\d+$/.test(String(id))) return process.kill(Number(id), signal);
      echoError(`kill: ${id}: not a process id`);
    } catch (error) {
      echoError(`kill: ${id}: ${(error as Error).message}`);
    }
    return false;
  });
  scriptState.afterCommand();
  return ids.length === 0 ? 2 : Number(reached.length === 0);
}

/** Gives an id, for `wait`, to a job that has run to its end already. */
export function finishedJob(status: number): number {
  const job = new Int32Array(new SharedArrayBuffer(8));
  job[1] = status;
  return keepJob(job);
}
