import { plainText, type Redirect } from '@debash/shell';
import { decline, isDeclined, type Outcome } from '../../outcome.ts';
import { argumentFrom, leadingText, type SingleArgument } from '../../tools/argument.ts';
import type { Planning, Scope } from '../request.ts';
import { expandSingle, isSplit } from './expand-words.ts';

/** Where a stream ends up. `stdout` and `stderr` are the places that those would have gone without redirects. */
export type Destination = 'stdout' | 'stderr' | 'nowhere' | { file: SingleArgument; append: boolean };

export interface Streams {
  stdin: 'pipe' | 'empty' | { file: SingleArgument } | { text: SingleArgument };
  stdout: Destination;
  stderr: Destination;
}

/** Applies a command's redirects from left to right, as the shell does. */
export function followRedirects(redirects: readonly Redirect[], scope: Scope, planning: Planning): Outcome<Streams> {
  const streams: Streams = { stdin: 'pipe', stdout: 'stdout', stderr: 'stderr' };
  const opened: Destination[] = [];
  const order: number[] = [];
  for (const redirect of redirects) {
    const name = (['stdin', 'stdout', 'stderr'] as const)[redirect.descriptor];
    if (name === undefined) return decline(`descriptor ${redirect.descriptor} is redirected, which needs the shell`);
    if (name === 'stdin') {
      const input =
        streams.stdin === 'pipe' ? inputOf(redirect, scope, planning) : decline('the input is redirected twice');
      if (isDeclined(input)) return input;
      streams.stdin = input;
    } else {
      const destination = destinationOf(redirect, streams, scope, planning);
      if (isDeclined(destination)) return destination;
      streams[name] = destination;
      opened.push(destination);
    }
    if (redirect.kind === 'file' && typeof streams[name] === 'object') order.push(redirect.descriptor);
  }
  if (order.some((descriptor, at) => descriptor < (order[at - 1] ?? 0)))
    return decline('its files would be opened in another order; write `<` first, then `>`, then `2>`');
  const isLost = (each: Destination) => typeof each === 'object' && each !== streams.stdout && each !== streams.stderr;
  return opened.some(isLost) ? decline('a file is opened by one redirect and dropped by the next') : streams;
}

function inputOf(redirect: Redirect, scope: Scope, planning: Planning): Outcome<Streams['stdin']> {
  if (redirect.kind === 'here-string' || redirect.kind === 'here-document') {
    const body = expandSingle(redirect.body, scope, planning);
    if (isDeclined(body) || redirect.kind === 'here-document') return isDeclined(body) ? body : { text: body };
    return { text: argumentFrom([...(body.kind === 'text' ? [body.text] : body.parts), '\n']) };
  }
  if (redirect.kind === 'duplicate' || redirect.operator !== '<')
    return decline('this redirect of the input needs the shell');
  const file = fileOf(redirect, scope, planning);
  return isDeclined(file) ? file : file === 'nowhere' ? 'empty' : { file };
}

function destinationOf(redirect: Redirect, streams: Streams, scope: Scope, planning: Planning): Outcome<Destination> {
  if (redirect.kind === 'duplicate') {
    const target = plainText(redirect.target);
    if (target === '1' || target === '2') return target === '1' ? streams.stdout : streams.stderr;
  } else if (redirect.kind === 'file' && redirect.operator.startsWith('>')) {
    const file = fileOf(redirect, scope, planning);
    return isDeclined(file) || file === 'nowhere' ? file : { file, append: redirect.operator === '>>' };
  }
  return decline('this redirect of the output needs the shell');
}

function fileOf(
  { target }: Redirect & { kind: 'file' },
  scope: Scope,
  planning: Planning,
): Outcome<SingleArgument | 'nowhere'> {
  if (target.parts.some((part) => part.kind === 'literal' && part.quoting === 'none' && /[*?[]/.test(part.text))) {
    return decline('shells disagree on a pattern as the target of a redirect');
  }
  if (planning.dialect === 'bash' && target.parts.some(isSplit))
    return decline('Bash splits an unquoted `$…` in the target of a redirect; put it in double quotes');
  const file = expandSingle(target, scope, planning);
  if (isDeclined(file)) return file;
  if (file.kind === 'text' && file.text === '/dev/null') return 'nowhere';
  const [part] = target.parts;
  const hole = part?.kind === 'hole' ? planning.holes[part.index] : undefined;
  const starts = hole?.kind === 'word' && hole.known ? hole.known : [leadingText(file)];
  const device = starts.find((path) => /^\/(dev\/(std|fd\/|tty$|tcp|udp)|proc\/self)/.test(path));
  return device === undefined ? file : decline(`\`${device}\` means something else outside the shell`);
}
