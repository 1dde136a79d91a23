import { join } from 'node:path';
import { findUp } from './find-up.ts';

/** The absolute path of a file that debash ships, whether this code runs from the bundle or from source. */
export function packageFile(path: string): string {
  return findUp(__dirname, path) ?? join(__dirname, '..', path);
}
