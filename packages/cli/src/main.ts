import { ConfigError } from '@debash/engine';
import { version } from '../../../package.json';
import { parseArguments } from './arguments.ts';
import { check } from './commands/check.ts';
import { explain } from './commands/explain.ts';
import { Failure } from './failure.ts';
import { HELP } from './help.ts';
import { printable, type Terminal } from './terminal.ts';

/** Runs the command, and returns its exit code. */
export function main(words: readonly string[], terminal: Terminal): number {
  try {
    return dispatch(words, terminal);
  } catch (error) {
    const isExpected = error instanceof Failure || error instanceof ConfigError;
    const text = isExpected
      ? printable(error.message)
      : `internal error: ${error instanceof Error ? error.stack : error}`;
    terminal.stderr.write(`debash: ${text}\n`);
    return 2;
  }
}

function dispatch(words: readonly string[], terminal: Terminal): number {
  const request = parseArguments(words);
  switch (request.command) {
    case 'check':
      return check(request, terminal);
    case 'explain':
      return explain(request.rule, terminal);
    case 'convert': {
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- It loads the parsers.
      const { convert }: typeof import('./commands/convert.ts') = require('./commands/convert.ts');
      return convert(request, terminal);
    }
    case 'translate': {
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- It loads the shell parser.
      const { translate }: typeof import('./commands/translate.ts') = require('./commands/translate.ts');
      return translate(request.line, terminal);
    }
    default:
      terminal.stdout.write(request.command === 'help' ? HELP : `${version}\n`);
      return 0;
  }
}
