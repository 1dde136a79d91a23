import { chmodSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { type Config, loadConfig, loadCopyPlanner, type PlannedCopy } from '@debash/engine';
import type { ConvertRequest } from '../arguments.ts';
import { findMentions, type Mention } from '../convert/mentions.ts';
import { type NotConverted, type Planned, planProgram } from '../convert/plan-program.ts';
import { findScripts, programPathOf } from '../convert/script-files.ts';
import { describeConverting } from '../convert/summary.ts';
import { causeOf } from '../failure.ts';
import { withoutInterrupts, writeWhole } from '../files/write.ts';
import { changeOfCopy, patchFor, patchRootFor } from '../fix/patch.ts';
import { pathFrom } from '../result.ts';
import { colorsFor, type Terminal } from '../terminal.ts';

/** Writes a program beside each script. With `--diff` the patch alone goes to standard output. */
export function convert({ paths, js, diff, force }: ConvertRequest, terminal: Terminal): number {
  const { cwd, stdout, stderr, env } = terminal;
  const configs = new Map<string, Config>();
  const configFor = (folder: string) =>
    configs.get(folder) ?? (configs.set(folder, loadConfig(folder)).get(folder) as Config);
  const plan = loadCopyPlanner().createCopyPlan();
  const owners = new Map<string, string>();
  const outcomes = findScripts(paths, cwd, configFor).map((script): Planned | NotConverted => {
    const rival = owners.get(programPathOf(script, js));
    if (rival !== undefined)
      return {
        kind: 'declined',
        script,
        obstacle: `its program would have the name of that of ${pathFrom(cwd, rival)}`,
        problems: [],
      };
    owners.set(programPathOf(script, js), script);
    return planProgram(script, { cwd, js, force, copies: plan, config: configFor(dirname(script)) });
  });
  const planned = outcomes.filter((each) => each.kind === 'planned');
  const others = outcomes.filter((each) => each.kind !== 'planned');
  let copies = plan.copiesFor(planned);
  if (diff) {
    const changes = [...planned, ...copies.map(changeOfCopy)];
    const root = patchRootFor(
      cwd,
      changes.map(({ path }) => path),
    );
    for (const change of changes) stdout.write(patchFor(change, root));
  } else withoutInterrupts(() => (copies = writeAll(planned, copies, others)));

  const programs = planned.filter(({ script }) => !others.some((each) => each.script === script));
  const mentions = mentionsOf(programs, configFor);
  const out = diff ? stderr : stdout;
  out.write(describeConverting({ cwd, isWritten: !diff, programs, others, copies, mentions }, colorsFor(out, env)));
  return others.some(({ kind }) => kind === 'failed') ? 2 : Number(others.length > 0);
}

/** Copies come first, so that no program ever imports one that is not there. Gives those that were written. */
function writeAll(
  programs: readonly Planned[],
  copies: readonly PlannedCopy[],
  failures: NotConverted[],
): PlannedCopy[] {
  const unserved = new Map<string, string>();
  const written = copies.filter((copy) => {
    try {
      writeWhole(copy.path, Buffer.from(copy.text), copy.replaces);
      return true;
    } catch (error) {
      for (const path of copy.importers) unserved.set(path, `${copy.path} could not be written: ${causeOf(error)}`);
      return false;
    }
  });
  for (const { script, path, before, after, mode } of programs) {
    try {
      if (unserved.has(path)) throw new Error(unserved.get(path));
      writeWhole(path, after, before);
      // What the script kept from others, its program keeps from them too.
      chmodSync(path, (statSync(path).mode & mode & 0o666) | 0o600 | (mode & 0o111));
    } catch (error) {
      failures.push({ kind: 'failed', script, obstacle: causeOf(error), problems: [] });
    }
  }
  return written;
}

function mentionsOf(programs: readonly Planned[], configFor: (folder: string) => Config): Map<string, Mention[]> {
  const roots = [...new Set(programs.map(({ root }) => root))];
  const retired = new Set(programs.map(({ script }) => script));
  const scriptsIn = (root: string) => programs.filter((each) => each.root === root).map(({ script }) => script);
  return new Map(roots.flatMap((root) => [...findMentions(root, scriptsIn(root), retired, configFor)]));
}
