import { readFileSync } from 'node:fs';
import { toStrictJson } from '@debash/analysis/scan';

/** The object in another tool's settings file. A file that is missing or broken is that tool's to complain about. */
export function readSettings(
  path: string,
  parse: (text: string) => unknown = parseLenientJson,
): Record<string, unknown> | undefined {
  try {
    const value = parse(readSettingsText(path));
    return isRecord(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Reads a settings file as editors save them: UTF-8 or UTF-16, with or without a byte-order mark. */
export function readSettingsText(path: string): string {
  const bytes = readFileSync(path);
  const [first, second] = bytes;
  const bigEndian = (first === 0xfe && second === 0xff) || first === 0;
  const littleEndian = (first === 0xff && second === 0xfe) || second === 0;
  if (bytes.length % 2 === 1 || !(bigEndian || littleEndian)) return bytes.toString().replace(/^\uFEFF/, '');
  return (bigEndian ? bytes.swap16() : bytes).toString('utf16le').replace(/^\uFEFF/, '');
}

/** Parses JSON that may have comments and trailing commas. A syntax error names its line where Node tells the place. */
export function parseLenientJson(text: string): unknown {
  const plain = toStrictJson(text);
  if (plain.trim() === '') return {};
  try {
    return JSON.parse(plain);
  } catch (error) {
    const lineAt = (offset: string) => plain.slice(0, Number(offset)).split('\n').length;
    const message = messageOf(error)
      .replace(/(?: in JSON)? at position (\d+).*/s, (_, offset: string) => ` on line ${lineAt(offset)}`)
      .replace(/\s+/g, ' ');
    throw new SyntaxError(message, { cause: error });
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function messageOf(error: unknown): string {
  return isRecord(error) && typeof error.message === 'string' ? error.message : String(error);
}
