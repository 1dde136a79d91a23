import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { causeOf, Failure } from '../failure.ts';

const INTERRUPTS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The mode is looked at too, since the superuser may write a file that its owner marked read-only. */
export function whyNotWritable(path: string): string | undefined {
  try {
    if ((fs.statSync(path).mode & 0o222) === 0) return 'the file is read-only';
    fs.accessSync(path, fs.constants.W_OK);
    return undefined;
  } catch (error) {
    return causeOf(error);
  }
}

/** Replaces a file whole or not at all, and only if it still holds `expected`. With no `expected` it creates one. */
export function writeWhole(given: string, bytes: Buffer, expected: Buffer | undefined): void {
  const path = expected ? fs.realpathSync(given) : given;
  const obstacle = expected && whyNotWritable(path);
  if (obstacle) throw new Failure(obstacle);
  const old = expected && fs.statSync(path);
  const temporary = join(dirname(path), `.debash-${randomBytes(6).toString('hex')}.tmp`);
  fs.mkdirSync(dirname(path), { recursive: true });
  try {
    const keepsOwner = stage(temporary, bytes, old);
    const isUnchanged = expected ? fs.readFileSync(path).equals(expected) : !fs.existsSync(path);
    if (!isUnchanged) throw new Failure('it was changed during the run');
    // A rename would part the file from its other names, or from its owner.
    if (expected && old && (old.nlink > 1 || !keepsOwner)) overwrite(path, bytes, expected);
    else fs.renameSync(temporary, path);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

/** A signal that has a listener waits for synchronous code to end. */
export function withoutInterrupts(write: () => void): void {
  const wait = () => undefined;
  for (const signal of INTERRUPTS) process.on(signal, wait);
  try {
    write();
  } finally {
    for (const signal of INTERRUPTS) process.off(signal, wait);
  }
}

/** Returns whether the new file could be given the owner of the old one. */
function stage(path: string, bytes: Buffer, old: fs.Stats | undefined): boolean {
  const descriptor = fs.openSync(path, 'wx', old ? 0o600 : 0o666);
  try {
    fs.writeFileSync(descriptor, bytes);
    fs.fsyncSync(descriptor);
    if (!old) return true;
    const keepsOwner = takeOwner(descriptor, old);
    fs.fchmodSync(descriptor, old.mode);
    return keepsOwner;
  } finally {
    fs.closeSync(descriptor);
  }
}

function takeOwner(descriptor: number, { uid, gid }: fs.Stats): boolean {
  try {
    fs.fchownSync(descriptor, uid, gid);
    return true;
  } catch {
    return false;
  }
}

/** The file is never cut short first, so the old bytes fit back in even on a full disk. */
function overwrite(path: string, bytes: Buffer, old: Buffer): void {
  const put = (content: Buffer) => {
    fs.writeFileSync(path, content, { flag: 'r+' });
    fs.truncateSync(path, content.length);
  };
  try {
    put(bytes);
  } catch (error) {
    put(old);
    throw error;
  }
}
