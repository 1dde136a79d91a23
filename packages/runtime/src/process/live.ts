import { PassThrough, type Readable, type Writable } from 'node:stream';
import type { Status } from '../error.ts';
import { localPlumbing } from './call.ts';
import type { RunRequest } from './job.ts';
import { judgeExit, prepareCall, stageError, type PreparedCall } from './outcome.ts';
import { feedJob } from './run.ts';
import { startJob, superviseJob, type RunningJob } from './start.ts';
import { mergeReadables, relayStream } from './streams.ts';
import type { ChannelName } from './wiring.ts';

/** All that a live job has to offer, from which each public function takes its own. */
export interface LiveJob {
  stdin: Writable;
  stdout: Readable;
  stderr: Readable;
  pid: number | undefined;
  status: Promise<Status>;
  statuses: Promise<Status>[];
  kill: (signal?: NodeJS.Signals | number) => boolean;
}

/** A callback that works with live streams. The call then closes them, waits, and resolves to its value. */
export type LiveCallback<Streams, Value> = (streams: Streams) => Value | PromiseLike<Value>;

/** Starts a live job from arguments that may end in a callback, and gives out the named parts of it. */
export function callLive(
  rest: readonly unknown[],
  parts: readonly (keyof LiveJob | 'output')[],
  read: (...leading: never[]) => RunRequest,
): unknown {
  const pick = (live: LiveJob) =>
    Object.fromEntries(parts.map((part) => [part, live[part === 'output' ? 'stdout' : part]]));
  const start = (leading: readonly unknown[]) => startLive(prepareCall(read(...(leading as never[])), false));
  const callback = rest[rest.length - 1];
  if (typeof callback !== 'function') return pick(start(rest).live);
  return lendLive(
    () => start(rest.slice(0, -1)),
    (live) => callback(pick(live)),
  );
}

function startLive(call: PreparedCall): { live: LiveJob; running: RunningJob } {
  const { job, request } = call;
  const { encoding, input, signal } = request.options;
  const running = startJob(job, true, localPlumbing());
  void running.ended.then(superviseJob(running, job.timeout, signal));
  running.readers.get('forwarded')?.on('data', (chunk: Buffer) => process.stderr.write(chunk));
  // Node throws away what nobody is reading when a child exits; a stream in between keeps it.
  const reading = (...names: ChannelName[]) => mergeReadables(names.flatMap((name) => running.readers.get(name) ?? []));
  const { cutOffOutput } = running;
  const stdout = cutOffOutput ? relayedOutput(reading('output'), cutOffOutput) : reading('output');
  const stderr = request.ends[2] === 'errors' ? reading('errors', 'forwarded') : reading();
  if (encoding && encoding !== 'buffer') for (const stream of [stdout, stderr]) stream.setEncoding(encoding);
  if (input !== undefined) feedJob(running, input);
  const known = running.pids.map((pid): Status => ({ success: false, code: null, signal: null, pid }));
  const statuses = running.exits.map(async (exited, index) => {
    const exit = await exited;
    if (running.fault) throw running.fault.error;
    const hadEnough = stdout.destroyed && stdout.readableDidRead && (exit.signal === 'SIGPIPE' || exit.code === 141);
    const status = (known[index] = judgeExit(job, index, hadEnough ? { ...exit, cutOff: true } : exit));
    const checked = job.stages[index]?.check && (!status.success || running.stopped !== undefined);
    if (!checked && running.stopped !== 'abort') return status;
    const nothingCaptured: PreparedCall = { ...call, request: { ...request, ends: [0, 1, 2] } };
    throw stageError(nothingCaptured, [...known], index, running.stopped);
  });
  for (const status of statuses) status.catch(() => undefined);
  const { stdin, pids, kill } = running;
  return {
    live: { stdin, stdout, stderr, pid: pids[0], status: statuses[0] as Promise<Status>, statuses, kill },
    running,
  };
}

// Closing one of Node's own pipes gives the writer an error to complain of, where a real pipe gives it SIGPIPE.
function relayedOutput(source: Readable, cutOff: () => void): Readable {
  const output = new PassThrough();
  relayStream(source, output, cutOff);
  return output;
}

async function lendLive(start: () => ReturnType<typeof startLive>, use: (live: LiveJob) => unknown): Promise<unknown> {
  const { live, running } = start();
  const [used] = await Promise.allSettled([(async () => use(live))()]);
  if (used.status === 'rejected') live.kill();
  live.stdin.end();
  // An endless writer must stop, but a late warning must not end a program.
  live.stdout.destroy();
  live.stderr.resume();
  await running.ended;
  const settled = await Promise.allSettled(live.statuses);
  for (const stream of [live.stderr, ...running.readers.values()]) stream.destroy();
  const failure = settled.reverse().find((each): each is PromiseRejectedResult => each.status === 'rejected');
  // After a timeout or an abort, whatever the callback threw is only a consequence.
  if (failure && (used.status === 'fulfilled' || running.stopped)) throw failure.reason;
  if (used.status === 'rejected') throw used.reason;
  return used.value;
}
