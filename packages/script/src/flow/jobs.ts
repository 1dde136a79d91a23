import { plainText, type Command } from '@debash/shell';
import { callOf } from '../source/commands.ts';
import type { Tracer } from './tracer.ts';

/** Words that speak of waiting for something else, or of running until one is stopped. */
const LASTING =
  /(^|[^a-z])(sleep|watch|dev|serve|server|start|listen|daemon|nodemon|follow|tail|logs|up|wait|read|mkfifo|flock|nc)([^a-z]|$)/i;

/** Commands between a `&` and its `wait` that cannot tell whether the job has run yet. */
const UNAWARE = new Set(['echo', 'printf', 'local', 'declare', 'export', ':', 'true', 'continue', 'break', 'set']);

/** Finds the jobs for which running to their end at once is not one of the orders that the script allows for. */
export function traceJobs(command: Command, { job, now, facts }: Tracer): void {
  const call = command.kind === 'simple' ? callOf(command) : undefined;
  if (job) {
    const mayLast = call
      ? (call.words.length > 0 && call.name === undefined) ||
        call.words.some((word) => LASTING.test(plainText(word) ?? ''))
      : command.kind === 'while' || command.kind === 'until';
    if (mayLast) facts.concurrent.add(job);
  } else if (call?.name === 'wait') now.unwaited.clear();
  else if (call?.words.length && !UNAWARE.has(call.name ?? ''))
    for (const each of now.unwaited) facts.concurrent.add(each);
}
