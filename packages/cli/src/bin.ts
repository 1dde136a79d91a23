import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readLine } from './fix/read-line.ts';
import { main } from './main.ts';

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may leave early.
  if (error.code === 'EPIPE') return;
  process.stderr.write(`debash: the report could not be written (${error.message})\n`);
  process.exitCode = 2;
});

process.exitCode = main(process.argv.slice(2), {
  cwd: process.cwd(),
  env: process.env,
  stdout: process.stdout,
  stderr: process.stderr,
  bundle: join(__dirname, 'core.cjs'),
  readInput: () => readFileSync(0),
  readLine,
});
