import { baseName, folderName } from './names.ts';
import { raiseComplaints, type FileOptions, type RefusableWork } from './complaints.ts';
import { isSameFile, linkStats, targetStats } from './entries.ts';
import { fileOperand, forEachOperand, type FileOperand, type Paths } from './operands.ts';
import { ifPossible, type FileWork } from './work.ts';

/** Pairs each source with where `cp`, `mv` or `ln` puts it: inside the destination if that is a folder. */
export function* forEachSource(
  tool: string,
  sources: Paths,
  destination: string,
  options: FileOptions & { dereference?: boolean | undefined },
  act: (source: FileOperand, target: string, complaints: string[]) => RefusableWork,
): FileWork {
  const { name, path } = fileOperand(destination, options);
  const stats = yield* ifPossible(options.dereference === false ? linkStats(path) : targetStats(path));
  const isFolder = stats !== undefined && stats.isDirectory();
  if (!isFolder && typeof sources !== 'string' && sources.length > 1)
    return raiseComplaints(tool, [`${name}: Not a directory`], options);
  yield* forEachOperand(tool, sources, options, (source, complaints) => {
    const last = baseName(source.name);
    return act(source, isFolder ? `${path}/${last === '..' ? '.' : last}` : path, complaints);
  });
}

/** Whether two paths name the same entry of the same folder, and not just two hard links to one file. */
export function* isSameName(one: string, other: string): FileWork<boolean> {
  if (baseName(one) !== baseName(other)) return false;
  return isSameFile(yield* targetStats(folderName(one)), yield* targetStats(folderName(other)));
}
