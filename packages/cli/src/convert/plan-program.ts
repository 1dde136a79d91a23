import { lstatSync, readFileSync, statSync } from 'node:fs';
import { type Config, type CopyPlan, formatNewFile, isRecord, platformOf } from '@debash/engine';
import { convertScript, type Problem } from '@debash/script';
import { causeOf } from '../failure.ts';
import type { FileChange } from '../fix/patch.ts';
import { runnerFor } from './runner.ts';
import { programPathOf, projectRootOf, readScript, readSourced } from './script-files.ts';

export interface Planned extends FileChange {
  kind: 'planned';
  script: string;
  text: string;
  config: Config;
  /** The permissions of the script. */
  mode: number;
  root: string;
  sourced: string[];
}

export interface NotConverted {
  kind: 'declined' | 'failed';
  script: string;
  /** What stands in the way, if it is no line of the script. */
  obstacle?: string;
  problems: Problem[];
}

export interface Surroundings {
  cwd: string;
  js: boolean;
  force: boolean;
  copies: CopyPlan;
  config: Config;
}

/** The program for one script. Nothing is written. */
export function planProgram(script: string, surroundings: Surroundings): Planned | NotConverted {
  try {
    return plan(script, surroundings);
  } catch (error) {
    if (!(isRecord(error) && 'syscall' in error)) throw error;
    return { kind: 'failed', script, obstacle: causeOf(error), problems: [] };
  }
}

function plan(script: string, { cwd, js, force, copies, config }: Surroundings): Planned | NotConverted {
  const path = programPathOf(script, js);
  const present = lstatSync(path, { throwIfNoEntry: false });
  const refuse = (obstacle: string): NotConverted => ({ kind: 'declined', script, obstacle, problems: [] });
  if (present && !present.isFile()) return refuse('something other than a file has the name of its program');
  if (present && !force) return refuse('its program is there already, and only --force overwrites that');

  // Node itself finds an import only by its real name, whatever the project's compiler would prefer.
  const runtime = copies.accessFor({ path, text: "import './program.mts';", config }, 'esm');
  const root = projectRootOf(script, cwd);
  const host = { root, read: (file: string) => readSourced(file, root) };
  const request = { path: script, text: readScript(script), host, typescript: !js, runtime: runtime.specifier ?? '' };
  // Whatever can run TypeScript as it is has all that Node 20 has.
  const conversion = convertScript({ ...request, node: js ? platformOf(path).node : 20 });
  if (conversion.kind === 'declined') return { kind: 'declined', script, problems: conversion.problems };
  if (conversion.helpers.some((name) => runtime.exports?.has(name) === false)) return refuse(runtime.whyNotMore);

  const laidOut = formatNewFile(path, conversion.text);
  const firstLine = runnerFor(path) === 'node' ? '#!/usr/bin/env node' : '#!/usr/bin/env -S npx tsx';
  const text = laidOut.replace(/^#!.*\r?\n/, `${firstLine}\n`);
  const { mode } = statSync(script);
  const change = {
    path,
    before: present && readFileSync(path),
    after: Buffer.from(text),
    isRunnable: (mode & 0o100) !== 0,
  };
  return { kind: 'planned', script, ...change, text, config, mode, root, sourced: conversion.sourced };
}
