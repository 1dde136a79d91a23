import { spawn } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmdirSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { signalStatus } from '../process/launch.ts';
import { shellStatus } from './programs.ts';
import { exit, exitOnFailure, ignoringFailures, scriptState } from './status.ts';
import { scriptStreams } from './streams.ts';
import { exitTrap } from './subshells.ts';

/** `trap … EXIT`: replaces the handler that gets the status when the program or the subshell ends. */
export function onExit(handler?: (status: number) => void): void {
  exitTrap.handler = handler;
  process.off('exit', runExitTrap).on('exit', runExitTrap);
}

function runExitTrap(status: number): void {
  const { handler } = exitTrap;
  exitTrap.handler = undefined;
  if (handler) handler(status);
}

/**
 * `trap … ERR`: the handler hears of each failure that `check` or `run` meets, with the program's line and the last
 * command. With `stops`, as under `set -e`, the program ends afterwards.
 */
export function onError(
  handler: (status: number, line: number, command: string) => void,
  { stops = false } = {},
): void {
  const outer = scriptState.subshells;
  scriptState.whenFailed = (status) => {
    const places = String(new Error().stack)
      .split('\n')
      .filter((frame) => frame.includes(String(process.argv[1])));
    const [, line = 0] = /:(\d+):\d+\)?$/.exec(places[0] || '') || [];
    if (scriptState.subshells === outer) ignoringFailures(() => handler(status, Number(line), scriptState.lastCommand));
    if (stops) exitOnFailure(status);
  };
}

const signalTraps = new Map<string, (() => void) | undefined>();

/** `trap … INT`: replaces the handler of some signals, which `watchSignals` must have named. */
export function onSignal(signals: readonly NodeJS.Signals[], handler?: () => void): void {
  for (const signal of signals) signalTraps.set(signal, handler);
}

/**
 * Lets `onSignal` work. Node hears no signal while synchronous code runs, so the program starts itself again and stays
 * behind to write each one down. As in a shell, a handler runs once the command in hand has ended.
 */
export function watchSignals(signals: readonly NodeJS.Signals[]): Promise<void> {
  if (process.platform === 'win32') return Promise.resolve();
  const log = process.env['SCRIPT_SIGNAL_LOG'];
  if (log === undefined) return new Promise(() => standGuard(signals));
  delete process.env['SCRIPT_SIGNAL_LOG'];
  for (const signal of signals) process.on(signal, () => undefined);
  let handled = 0;
  const guard = process.ppid;
  scriptState.afterCommand = () => {
    // A signal to the whole group ends the command before the guard has written it down.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    if (process.ppid !== guard) process.kill(process.pid, 'SIGKILL');
    const heard = scriptState.subshells > 0 ? [] : readFileSync(log, 'utf8').split('\n').slice(handled, -1);
    handled += heard.length;
    for (const signal of new Set(heard)) {
      const streams = scriptStreams.splice(0, 3, 0, 1, 2);
      (signalTraps.get(signal) || (() => exit(signalStatus(signal))))();
      scriptStreams.splice(0, 3, ...streams);
    }
  };
  return Promise.resolve();
}

function standGuard(signals: readonly NodeJS.Signals[]): void {
  const folder = mkdtempSync(join(tmpdir(), 'script-'));
  const log = join(folder, 'signals');
  writeFileSync(log, '');
  for (const signal of signals) process.on(signal, () => appendFileSync(log, `${signal}\n`));
  const env = { ...process.env, SCRIPT_SIGNAL_LOG: log };
  spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], { env, stdio: 'inherit' }).on(
    'exit',
    (code, signal) => {
      unlinkSync(log);
      rmdirSync(folder);
      process.exit(shellStatus(code, signal, undefined));
    },
  );
}
