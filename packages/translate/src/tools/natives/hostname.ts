import { builtin, call, method, regex } from '../../code/build.ts';
import { decline, isDeclined } from '../../outcome.ts';
import { parseOptions } from '../options.ts';
import type { Tool } from '../tool.ts';
import { otherOptions, printsLine } from './shared.ts';

const options = {
  short: { flags: ['-s', '--short'], does: 'stops at the first dot' },
  ...otherOptions(
    '-a --alias, -A --all-fqdns, -b --boot, -d --domain, -f --fqdn --long, -F --file=, -i --ip-address',
    '-I --all-ip-addresses, -y --yp --nis, -v --verbose, -h --help, -V --version',
  ),
};

export const hostname: Tool = {
  names: ['hostname'],
  options,
  summary: 'Becomes `hostname()` from `node:os`. Setting the name stays a process.',
  translate(invocation) {
    const parsed = parseOptions(invocation, options);
    if (isDeclined(parsed)) return parsed;
    if (parsed.operands.length > 0) return decline('it sets the name of the host');
    const name = call(builtin('node:os', 'hostname'));
    return printsLine(() => (parsed.has('short') ? method(name, 'replace', regex('\\..*'), '') : name));
  },
};
