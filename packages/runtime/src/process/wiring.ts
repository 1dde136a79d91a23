import { pathFrom, pathText } from '../paths.ts';
import type { FileRedirect, StageOptions } from './options.ts';

/** A pipe: to or from the caller, or the link that follows the stage with that index. */
export type ChannelName = 'input' | 'output' | 'errors' | 'forwarded' | `link${number}`;

/** A file to open. Streams that hold the same object share one descriptor. */
export interface FileEndpoint {
  name: string;
  path: string;
  flags: 'r' | 'w' | 'a';
}

/** Where a stream leads. A number is one of our own descriptors. */
export type Endpoint = number | 'ignore' | ChannelName | FileEndpoint;

/** Where the streams of a program lead. */
export interface Wiring {
  stdin: Endpoint;
  stdout: Endpoint;
  stderr: Endpoint;
  /** Where to say that a file cannot be opened: stderr, before any redirect that needs a file. */
  complaints: Endpoint;
}

/** Applies the redirects of a call or a stage to the streams that it would otherwise have. */
export function rewire(outer: Wiring, options: StageOptions, cwd: string | undefined): Wiring {
  const endpoint = (stream: 'stdin' | 'stdout' | 'stderr', named: Record<string, Endpoint>): Endpoint => {
    const redirect: string | FileRedirect | undefined = options[stream] ?? undefined;
    if (redirect === undefined) return outer[stream];
    if (typeof redirect === 'object' && 'file' in redirect) {
      const name = pathText(redirect.file);
      const flags = stream === 'stdin' ? 'r' : redirect.append ? 'a' : 'w';
      // Opened here, /dev/stdout would be our stream and not the program's.
      const device = /^\/dev\/(null|stdin|stdout|stderr)$/.exec(name)?.[1];
      if (device === 'null') return 'ignore';
      if (device === stream) return outer[stream];
      return (device === undefined ? undefined : named[device]) ?? { name, path: pathFrom(cwd, name), flags };
    }
    const found = Object.entries(named).find(([name]) => name === redirect);
    if (found) return found[1];
    const choices = Object.keys(named).map((name) => `'${name}'`);
    throw new TypeError(`${stream} must be ${choices.join(', ')} or { file }, not ${JSON.stringify(redirect)}`);
  };
  const stdin = endpoint('stdin', { inherit: 0, ignore: 'ignore' });
  const outerErrors = options.stderr === 'forward' ? 'forwarded' : outer.stderr;
  const stdout = endpoint('stdout', { inherit: 1, ignore: 'ignore', stderr: outerErrors });
  const ownErrors = { inherit: 2, ignore: 'ignore', forward: 'forwarded' } as const;
  const stderr = endpoint('stderr', { ...ownErrors, stdout, output: outer.stdout });
  const isOwn = typeof options.stderr === 'string' && options.stderr in ownErrors;
  return { stdin, stdout, stderr, complaints: isOwn ? stderr : outer.complaints };
}

/** Tells a pipe from the other endpoints. */
export function isChannel(endpoint: Endpoint): endpoint is ChannelName {
  return typeof endpoint === 'string' && endpoint !== 'ignore';
}
