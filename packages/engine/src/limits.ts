import type { FileReport } from './report.ts';

/** In UTF-16 units. A larger file that may start processes is reported and skipped. */
const FILE_SIZE_LIMIT = 5_000_000;

/** A fix can uncover another, but never this many times over. */
export const PASS_LIMIT = 50;

export function reportIfTooLarge(text: string): FileReport | undefined {
  if (text.length <= FILE_SIZE_LIMIT) return undefined;
  const message = `Not checked: the file has more than ${FILE_SIZE_LIMIT.toLocaleString('en')} characters.`;
  return { findings: [], problems: [{ kind: 'limit', message, at: undefined }] };
}
