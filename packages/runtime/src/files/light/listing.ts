import { lstatSync, promises, readdirSync, statSync } from 'node:fs';

/** What `ls` prints into a pipe, or with `hidden`, `ls -A`. With `check: false`, what cannot be read is left out. */
export function listingSync(paths: readonly string[], { hidden = false, check = true } = {}): string {
  const parts = [''];
  for (const path of [...paths].sort())
    try {
      if (!(statSync(path, { throwIfNoEntry: false }) || lstatSync(path)).isDirectory()) parts[0] += `${path}\n`;
      else parts.push(folderListing(paths.length > 1 ? `${path}:` : '', readdirSync(path), hidden));
    } catch (error) {
      if (check) throw error;
    }
  return parts.filter(Boolean).join('\n');
}

/** What `ls` prints into a pipe, or with `hidden`, `ls -A`. With `check: false`, what cannot be read is left out. */
export async function listing(paths: readonly string[], { hidden = false, check = true } = {}): Promise<string> {
  const parts = [''];
  for (const path of [...paths].sort())
    try {
      if (!(statSync(path, { throwIfNoEntry: false }) || lstatSync(path)).isDirectory()) parts[0] += `${path}\n`;
      else parts.push(folderListing(paths.length > 1 ? `${path}:` : '', await promises.readdir(path), hidden));
    } catch (error) {
      if (check) throw error;
    }
  return parts.filter(Boolean).join('\n');
}

function folderListing(heading: string, names: string[], hidden: boolean): string {
  const shown = [heading, ...names.filter((name) => hidden || !name.startsWith('.')).sort()];
  return shown.map((line) => line && `${line}\n`).join('');
}
