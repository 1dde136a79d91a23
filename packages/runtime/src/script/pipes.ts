import { execFileSync } from 'node:child_process';
import {
  closeSync,
  constants,
  mkdtempSync,
  openSync,
  readdirSync,
  rmdirSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fromBytes, toBytes } from '../text/bytes.ts';
import { awayFromInput, keepJob, startScriptJob, type ScriptJob } from './jobs.ts';
import { tryRun, type ScriptOptions, type ScriptProgram, type ScriptWords } from './programs.ts';
import { endStage, scriptState } from './status.ts';
import { collectOutput, scriptStreams } from './streams.ts';

export type ScriptStage = readonly [program: ScriptProgram, args?: ScriptWords, options?: ScriptOptions];

/** Runs programs joined by pipes. The status is the last one's, or with `pipefail` that of the last that failed. */
export function pipe(stages: readonly ScriptStage[], options: { pipefail?: boolean } = {}): number {
  const statuses = process.platform === 'win32' ? runInTurn(stages) : runTogether(stages);
  scriptState.afterCommand();
  lastPipe.statuses = statuses.map(String);
  return (options.pipefail ? statuses.filter(Boolean) : statuses).pop() || 0;
}

const lastPipe = { statuses: ['0'] };

/** `PIPESTATUS`: the status of each program of the last `pipe`. */
export function stageStatuses(): string[] {
  return lastPipe.statuses;
}

/** All that `pipe` prints. `lastStatus` tells how it ended. */
export function pipeOutput(stages: readonly ScriptStage[], options: { pipefail?: boolean } = {}): string {
  let status = 0;
  const bytes = collectOutput(() => (status = pipe(stages, options)));
  return endStage(status, fromBytes(bytes));
}

/** Windows has no named pipes that a child could take for its streams. */
function runInTurn(stages: readonly ScriptStage[]): number[] {
  let piped: ScriptOptions = {};
  return stages.map(([program, args, options], at) => {
    let status = 0;
    const runStage = () => (status = tryRun(program, args, { ...piped, ...options }));
    if (at === stages.length - 1) return runStage();
    piped = { input: fromBytes(collectOutput(runStage)) };
    return status;
  });
}

function runTogether(stages: readonly ScriptStage[]): number[] {
  const paths = namedPipes(stages.length - 1);
  const jobs = startTogether(stages, paths);
  for (const job of jobs) while (Atomics.wait(job, 1, -1, 20) === 'timed-out') wakeReaders(paths, jobs);
  paths.forEach((path) => unlinkSync(path));
  return jobs.map((job) => Atomics.load(job, 1));
}

/** `a | b &`: gives the process id of the last program. Windows cannot do this. */
export function backgroundPipe(stages: readonly ScriptStage[]): number {
  const detached = stages.map(([program, args, options], at): ScriptStage => [
    program,
    args || [],
    at === 0 ? awayFromInput(options || {}) : options || {},
  ]);
  return (
    startTogether(detached, namedPipes(stages.length - 1))
      .map(keepJob)
      .pop() || 0
  );
}

function startTogether(stages: readonly ScriptStage[], paths: readonly string[]): ScriptJob[] {
  const [firstInput, lastOutput] = scriptStreams;
  const links = paths.map(openBothEnds);
  const jobs = stages.map(([program, args = [], options = {}], at) => {
    const [before, after] = [links[at - 1], links[at]];
    scriptStreams.splice(0, 2, before ? before.reader : firstInput, after ? after.writer : lastOutput);
    return startScriptJob(program, args, options);
  });
  scriptStreams.splice(0, 2, firstInput, lastOutput);
  for (const { reader, writer } of links) [reader, writer].forEach((end) => closeSync(end));
  return jobs;
}

/** A program that opens /dev/stdin after the writer has gone would wait for another forever. */
function wakeReaders(paths: readonly string[], jobs: readonly ScriptJob[]): void {
  for (const path of paths.filter((_, at) => jobs[at] && Atomics.load(jobs[at] as ScriptJob, 1) >= 0)) {
    try {
      closeSync(openSync(path, constants.O_WRONLY | constants.O_NONBLOCK));
    } catch (_) {
      // Then nobody waits.
    }
  }
}

/** Either end alone would wait for the other to be opened. */
function openBothEnds(path: string): { reader: number; writer: number } {
  const both = openSync(path, 'r+');
  const ends = { reader: openSync(path, 'r'), writer: openSync(path, 'w') };
  closeSync(both);
  return ends;
}

function namedPipes(count: number): string[] {
  const paths = Array.from({ length: count }, passingPath);
  execFileSync('mkfifo', paths, { env: { PATH: `/usr/bin:/bin:${process.env['PATH']}` } });
  return paths;
}

const passingFiles = { folder: '', count: 0 };

/** A free path in a folder that is removed when the program ends. */
function passingPath(): string {
  if (passingFiles.folder === '') {
    const folder = (passingFiles.folder = mkdtempSync(join(tmpdir(), 'script-')));
    process.prependListener('exit', () => {
      for (const name of readdirSync(folder)) unlinkSync(join(folder, name));
      rmdirSync(folder);
      passingFiles.folder = '';
    });
  }
  return join(passingFiles.folder, String(passingFiles.count++));
}

/** `<( … )`: the path of a file that holds the text. */
export function fileWith(text: string): string {
  const path = passingPath();
  writeFileSync(path, toBytes(text));
  return path;
}

/** `<(program)` for one that may never end: the path of a pipe from which its output can be read as it comes. */
export function pipeFrom(program: string, args: ScriptWords = []): string {
  const [path = ''] = namedPipes(1);
  const relay = `const [path, file, ...args] = process.argv.slice(1), pipe = fs.openSync(path, 'w');
    child_process.spawn(file, args, { stdio: ['ignore', pipe, 2] }).on('error', () => {}).unref();`;
  // Opening the pipe waits for its reader, so another process does it.
  startScriptJob(process.execPath, ['-e', relay, '--', path, program, ...args], {});
  return path;
}

/** `: </dev/tcp/host/port`: whether something listens there. Node has no synchronous sockets, so a child asks. */
export function isListening(host: string, port: string | number): boolean {
  const probe = `net.connect(+process.argv[2], process.argv[1], () => process.exit(0)).on('error', () => process.exit(1))`;
  return tryRun(process.execPath, ['-e', probe, '--', host, port], { stderr: 'ignore' }) === 0;
}
