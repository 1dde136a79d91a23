import { lstatSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Disk } from '../host.ts';
import { attempt, type Content } from '../scan/files.ts';

const SOURCE = /(?<!\.d|\.min)\.([cm]?[jt]sx?|vue|svelte|astro)$/;
const NOT_THE_PROJECTS = /^(node_modules|bower_components|coverage|\.(?!github$|scripts$|storybook$|jest$|config$).*)$/;
/** Where a script may have a `#!` line in place of an extension. */
const SCRIPT_FOLDER = /[\\/](bin|scripts)$/;
/** A tree with more folders than this is not searched to its end. */
const FOLDER_LIMIT = 20_000;

/** The outermost folder above a file that has a package.json, up to the root of its repository. */
export function rootOf(path: string, disk: Disk): string {
  let root: string | undefined;
  for (let folder = dirname(path); !isShared(folder); folder = dirname(folder)) {
    const listing = disk.list(folder);
    if (listing.has('.git')) return folder;
    if (listing.has('package.json') || (root === undefined && folder === process.cwd())) root = folder;
  }
  return root ?? dirname(path);
}

/** The text of every source file under a root, whether or not it is among the files being checked. */
export function readSources(root: string, disk: Disk): { contents: Map<string, Content>; complete: boolean } {
  const contents = new Map<string, Content>();
  const isLoose = isShared(root);
  const folders = [root];
  for (const folder of folders) {
    if (folders.length > FOLDER_LIMIT) return { contents, complete: false };
    const built = builtFolders(folder, disk);
    for (const [name, kind] of disk.list(folder)) {
      const path = join(folder, name);
      if (kind === 'folder') {
        if (!isLoose && !NOT_THE_PROJECTS.test(name) && !built.includes(name) && !isLink(path)) folders.push(path);
        continue;
      }
      const isScript = !name.includes('.') && SCRIPT_FOLDER.test(folder);
      const content = isScript || SOURCE.test(name) ? disk.contentOf(path) : undefined;
      if (content && (!isScript || /^#!.*\b(node|tsx|zx|bun)\b/.test(content.text))) contents.set(path, content);
    }
  }
  return { contents, complete: true };
}

/** Folders that the `.gitignore` beside them names outright, which hold what a build wrote. */
function builtFolders(folder: string, disk: Disk): string[] {
  const ignored = disk.list(folder).has('.gitignore') ? disk.read(join(folder, '.gitignore')) : undefined;
  return ignored?.match(/(?<=^\/?)(dist|build|out|lib)(?=\/?\r?$)/gm) ?? [];
}

/** Whether the folder holds much that has nothing to do with a file in it. */
function isShared(folder: string): boolean {
  return folder === dirname(folder) || folder === homedir() || folder === tmpdir();
}

function isLink(path: string): boolean {
  return attempt(() => lstatSync(path).isSymbolicLink()) ?? true;
}
