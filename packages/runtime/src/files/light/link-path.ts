import { execFileSync } from 'node:child_process';
import { existsSync, renameSync, symlinkSync } from 'node:fs';
import { targetOf } from './places.ts';
import { isLink } from './path-tests.ts';

/** `ln -s`: the link goes into the destination if that is a folder. */
export function linkPathSync(target: string, destination: string): void {
  symlinkSync(target, targetOf(target, destination));
}

/** `ln -s`: the link goes into the destination if that is a folder. */
export async function linkPath(target: string, destination: string): Promise<void> {
  linkPathSync(target, destination);
}

/** `ln -sf`, or `ln -sfn`. An old link is replaced in one step; anything else in the way is left to the real `ln`. */
export function replaceLinkSync(target: string, destination: string, { dereference = true } = {}): void {
  const link = !dereference && isLink(destination) ? destination : targetOf(target, destination);
  if (!isLink(link) && !existsSync(link)) return symlinkSync(target, link);
  if (!isLink(link)) return void execFileSync('ln', ['-sf', '--', target, destination], { stdio: 'pipe' });
  symlinkSync(target, `${link}.${process.pid}~`);
  renameSync(`${link}.${process.pid}~`, link);
}

/** `ln -sf`, or `ln -sfn`. */
export async function replaceLink(target: string, destination: string, options = { dereference: true }): Promise<void> {
  replaceLinkSync(target, destination, options);
}
