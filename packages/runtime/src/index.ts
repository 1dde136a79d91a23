export { lines, unlines } from './text/lines.ts';
export { CommandError, type Status } from './error.ts';
