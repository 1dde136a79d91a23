import { quoteForCmd } from './cmd.ts';
import { shellEscape } from './escape.ts';

/** Quotes a value as one word for the shell that Node starts by default: /bin/sh, or cmd.exe on Windows. */
export function shellQuote(value: unknown): string {
  return process.platform === 'win32' ? quoteForCmd(`${value}`) : shellEscape(value);
}
