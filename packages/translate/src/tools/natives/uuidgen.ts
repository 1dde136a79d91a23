import { builtin, call } from '../../code/build.ts';
import { decline, isDeclined } from '../../outcome.ts';
import { parseOptions } from '../options.ts';
import type { Tool } from '../tool.ts';
import { otherOptions, printsLine } from './shared.ts';

const options = {
  random: { flags: ['-r', '--random'], does: 'makes a random UUID, as is the default' },
  ...otherOptions(
    '-t --time, -6 --time-v6, -7 --time-v7, -m --md5, -s --sha1, -n --namespace=, -N --name=, -x --hex',
    '-C --count=, -1, -c, -o=, -hdr, -h --help, -V --version',
  ),
};

export const uuidgen: Tool = {
  names: ['uuidgen'],
  options,
  summary: 'Becomes `randomUUID()` from `node:crypto`. That is in lower case, as on Linux; macOS prints upper case.',
  translate(invocation) {
    const parsed = parseOptions(invocation, options);
    if (isDeclined(parsed)) return parsed;
    if (parsed.operands.length > 0) return decline('`uuidgen` takes no operand');
    return printsLine(() => call(builtin('node:crypto', 'randomUUID')));
  },
};
