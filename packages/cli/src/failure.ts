import { isRecord, messageOf } from '@debash/engine';

/** Why debash cannot do its job, in words for the user. */
export class Failure extends Error {
  override name = 'Failure';
}

const SYSTEM_ERRORS: Readonly<Record<string, string>> = {
  EACCES: 'permission denied',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be too large',
  EISDIR: 'it is a folder',
  ELOOP: 'its links form a loop',
  ENOENT: 'no such file or folder',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'a part of the path is not a folder',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
};

export function causeOf(error: unknown): string {
  return (isRecord(error) ? SYSTEM_ERRORS[String(error.code)] : undefined) ?? messageOf(error);
}
