import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { CommandError } from '../error.ts';
import { folderFault, pathFrom, pathText, refuseNul } from '../paths.ts';
import { noteFailure, raiseComplaints, type FileOptions, type RefusableWork } from './complaints.ts';
import type { FileWork } from './work.ts';

/** One path or several. */
export type Paths = string | readonly string[];

/** A file as a command names it, and the path that leads to it from here. */
export interface FileOperand {
  name: string;
  path: string;
}

/** Does the same to each file in turn, and fails at the end if any of them did. */
export function* forEachOperand(
  tool: string,
  paths: Paths,
  options: FileOptions & { status?: number | undefined },
  act: (operand: FileOperand, complaints: string[]) => RefusableWork,
): FileWork {
  const complaints: string[] = [];
  for (const operand of fileOperands(paths, options))
    yield* noteFailure(complaints, operand.name, act(operand, complaints));
  raiseComplaints(tool, complaints, options);
}

/** Each file as seen from `cwd`. */
export function fileOperands(paths: Paths, options: FileOptions): FileOperand[] {
  return (typeof paths === 'string' ? [paths] : paths).map((path) => fileOperand(path, options));
}

/** A file as seen from `cwd`. Its name may be of any type, and is converted as a template literal would convert it. */
export function fileOperand(file: string, { cwd }: FileOptions): FileOperand {
  const name = refuseNul(`${file}`);
  const folder = startingFolder(cwd);
  const [climb] = /^(?:\.\.\/+)+(?=[^/])/.exec(name) || [];
  if (folder === undefined || climb === undefined) return { name, path: pathFrom(folder, name) };
  // A process can climb out of its folder even once that is removed, as in `rm -r ../*`.
  return { name, path: pathFrom(resolve(realpathSync.native(folder), climb), name.slice(climb.length)) };
}

/** The `cwd` option as text. No command could have started in a folder that is missing, so that throws. */
export function startingFolder(cwd: FileOptions['cwd']): string | undefined {
  if (!cwd) return undefined;
  const folder = pathText(cwd);
  const code = folderFault(folder);
  if (code === undefined) return folder;
  const status = { success: false, code: null, signal: null, pid: undefined };
  throw new CommandError({
    command: ['cd', folder],
    status,
    stdout: null,
    stderr: null,
    code,
    detail: `${code}: cwd cannot be entered`,
  });
}
