import { spawn, type ChildProcess } from 'node:child_process';
import { complainDown, type JobChannel } from './channels.ts';
import { complainTo, openRedirects, refusalOrThrow, stdioFor, type OpenRedirects } from './descriptors.ts';
import type { JobStage } from './job.ts';
import type { StageExit } from './outcome.ts';
import { spawnOrInterpret, type Refusal } from './program.ts';
import { isChannel, type ChannelName, type Endpoint } from './wiring.ts';

/** A stage that has been set going. */
export interface StartedStage {
  /** Absent if the program did not start. */
  child: ChildProcess | undefined;
  /** Never rejects. */
  exit: Promise<StageExit>;
}

/** What the stages of a job share while they start. */
export interface StartContext {
  channels: Map<ChannelName, JobChannel>;
  opened: OpenRedirects;
  /** Takes a fault that is ours and not the program's, such as running out of descriptors. */
  fail: (error: unknown) => void;
}

/** Starts one program, or complains in its place as a shell would. */
export function startStage(stage: JobStage, context: StartContext): StartedStage {
  const { channels, opened } = context;
  const channelAt = (endpoint: Endpoint) => (isChannel(endpoint) ? channels.get(endpoint) : undefined);
  const unopened = openRedirects(stage, opened);
  if (unopened) return refusedStage(Promise.resolve(unopened), stage.complaints, context);
  const stdio = [
    channelAt(stage.stdin)?.fifo?.read ?? stdioFor(stage.stdin, opened),
    channelAt(stage.stdout)?.descriptor ?? stdioFor(stage.stdout, opened),
    channelAt(stage.stderr)?.descriptor ?? stdioFor(stage.stderr, opened),
  ];
  const notStarted = (error: Promise<unknown>) =>
    refusedStage(
      error.then((reason) => refusalOrThrow(stage, reason)),
      stage.stderr,
      context,
    );
  let child: ChildProcess;
  try {
    child = spawnOrInterpret(stage, (file, args) => spawn(file, args, { ...stage.spawnOptions, stdio }));
  } catch (error) {
    return notStarted(Promise.resolve(error));
  }
  const { pid } = child;
  if (pid === undefined) {
    for (const stream of child.stdio ?? []) stream?.destroy();
    return notStarted(new Promise((resolve) => child.on('error', resolve)));
  }
  child.on('error', context.fail);
  // A program need not read its input.
  child.stdin?.on('error', () => undefined);
  if (child.stdout) channelAt(stage.stdout)?.sources.push(child.stdout);
  if (child.stderr) channelAt(stage.stderr)?.sources.push(child.stderr);
  return {
    child,
    exit: new Promise((resolve) => child.once('exit', (code, signal) => resolve({ code, signal, pid }))),
  };
}

function refusedStage(reason: Promise<Refusal>, endpoint: Endpoint, context: StartContext): StartedStage {
  const refusal = reason.catch((error: unknown) => {
    context.fail(error);
    return { code: 126, complaint: '' };
  });
  const channel = isChannel(endpoint) ? context.channels.get(endpoint) : undefined;
  if (channel)
    complainDown(
      channel,
      refusal.then(({ complaint }) => complaint),
    );
  const exit = refusal.then(({ code, complaint }) => {
    complainTo(stdioFor(endpoint, context.opened), complaint);
    return { code, signal: null, pid: undefined };
  });
  return { child: undefined, exit };
}
