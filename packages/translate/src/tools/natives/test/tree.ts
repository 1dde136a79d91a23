import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execFileSync } from 'node:child_process';

/**
 * Entries in the order in which they are made: `name` is a file, `name/` a folder, `name -> target` a symbolic link,
 * `name = other` a hard link and `name|` a FIFO. A file or folder may end in a mode, as in `name :644`.
 */
export type Tree = readonly string[];

const LONG_AGO = new Date('2001-01-01');
export const NOBODY = 65534;

/** A temporary folder with a working folder deep inside, so that no run of `..` in a test leads out of it. */
export class Sandbox {
  readonly root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'debash-natives-')));
  readonly work = join(this.root, '1/2/3/4/work');
  private planted: { key: string; state: string } | undefined;
  private state = '';

  /** Makes the tree afresh, unless the last look found it as it was made. */
  plant(tree: Tree, owner?: number): void {
    const key = JSON.stringify([tree, owner, process.umask()]);
    if (this.planted?.key === key && this.planted.state === this.state) return;
    this.empty();
    fs.chmodSync(this.root, 0o755);
    fs.mkdirSync(this.work, { recursive: true });
    const made = tree.map((entry) => this.make(entry));
    for (const { path, mode } of [{ path: this.work, mode: undefined }, ...made].reverse()) {
      if (owner !== undefined) fs.lchownSync(path, owner, owner);
      if (mode !== undefined) fs.chmodSync(path, parseInt(mode, 8));
    }
    this.planted = { key, state: this.look().join('\n') };
  }

  /** A line for each entry: its type, mode, links and content, and whether it was written to. */
  look(): string[] {
    const lines = describe(Buffer.from(this.root), '');
    this.state = lines.join('\n');
    return lines;
  }

  remove(): void {
    this.empty();
    fs.rmdirSync(this.root);
  }

  private empty(): void {
    unlock(Buffer.from(this.root));
    for (const name of fs.readdirSync(this.root)) fs.rmSync(join(this.root, name), { recursive: true });
  }

  private make(entry: string) {
    const [, name = '', kind, other = '', mode] = /^(.*?)(?:( -> | = )(.*)| :(\d+))?$/s.exec(entry) ?? [];
    // `%` stands for a byte that is not UTF-8.
    const path = Buffer.from(
      Buffer.from(`${this.work}/${name.replace(/[/|]$/, '')}`).map((byte, at) =>
        byte === 0x25 && at > this.work.length ? 0xff : byte,
      ),
    );
    if (kind === ' -> ') fs.symlinkSync(other, path);
    else if (kind === ' = ') fs.linkSync(join(this.work, other), path);
    else if (name.endsWith('/')) fs.mkdirSync(path);
    else if (name.endsWith('|')) execFileSync('mkfifo', [path.toString()]);
    else {
      fs.writeFileSync(path, name.includes('blank') ? '' : `in ${name}\n`);
      fs.utimesSync(path, LONG_AGO, LONG_AGO);
    }
    return { path, mode };
  }
}

function entriesIn(folder: Buffer): Buffer[] {
  return fs.readdirSync(folder, 'buffer').sort(Buffer.compare);
}

function inside(folder: Buffer, name: Buffer): Buffer {
  return Buffer.concat([folder, Buffer.from('/'), name]);
}

function unlock(folder: Buffer): void {
  if (process.getuid?.() === 0 || !fs.lstatSync(folder).isDirectory()) return;
  fs.chmodSync(folder, 0o700);
  for (const name of entriesIn(folder)) unlock(inside(folder, name));
}

function describe(path: Buffer, name: string): string[] {
  const stats = fs.lstatSync(path);
  const line = `${name} ${stats.mode.toString(8)}`;
  if (stats.isSymbolicLink()) return [`${line} -> ${fs.readlinkSync(path)}`];
  if (!stats.isFile() && !stats.isDirectory()) return [line];
  const isLocked = (stats.mode & 0o500) !== 0o500 && process.getuid?.() !== 0;
  if (isLocked) fs.chmodSync(path, stats.mode | 0o500);
  const lines = stats.isDirectory()
    ? [line, ...entriesIn(path).flatMap((each) => describe(inside(path, each), `${name}/${each.toString('latin1')}`))]
    : [
        `${line} ×${stats.nlink} ${stats.mtime > LONG_AGO ? 'new' : 'old'} ${JSON.stringify(fs.readFileSync(path, 'latin1'))}`,
      ];
  if (isLocked) fs.chmodSync(path, stats.mode);
  return lines;
}
