import { plainText, type Command, type Redirect, type Word } from '@debash/shell';
import { build, type Expression } from '@debash/translate';
import { solePart } from '../source/commands.ts';
import { declineAt, faultStatus, hasExitTrap, type Context } from './context.ts';
import { helperArguments } from './inert.ts';
import { asString } from './text.ts';
import { textOf } from './words.ts';

const { object, template } = build;

export interface FileEnd {
  file: Expression;
  word: Word;
  append?: true;
}

/** Where a command's streams go, in the terms of the runtime's `Redirects`, and what it adds to the environment. */
export interface Wiring {
  input?: Expression;
  stdin?: 'ignore' | FileEnd;
  stdout?: 'ignore' | 'stderr' | FileEnd;
  stderr?: 'ignore' | 'stdout' | 'output' | FileEnd;
  env?: Record<string, Expression>;
  undone?: 'at-exit' | 'at-failure' | undefined;
}

/** A stream of the script itself, or something that the command opens. */
type End = 0 | 1 | 2 | 'ignore' | FileEnd | { input: Expression };

const OWN_STREAM = /^\/dev\/(?:fd\/(\d+)|(stdin)|(stdout)|(stderr))$/;

export function wiringOf(command: Command, cx: Context): Wiring {
  const ends: End[] = [0, 1, 2];
  for (const redirect of command.redirects) {
    const end = redirect.descriptor <= 2 ? endOf(redirect, ends, cx) : undefined;
    const replaced = ends[redirect.descriptor];
    if (end === undefined)
      declineAt(
        redirect,
        'only standard input, output and error can be redirected, each to a file or to one another',
        cx,
      );
    else ends[redirect.descriptor] = end;
    if (isFile(replaced) && !ends.includes(replaced))
      declineAt(redirect, 'one stream is redirected to a file and then elsewhere', cx);
  }
  const [input, out, errors] = ends;
  const wiring: Wiring = {};
  if (input === 'ignore' || isFile(input)) wiring.stdin = input;
  else if (typeof input === 'object') wiring.input = input.input;
  if (out === 2) wiring.stdout = 'stderr';
  else if (out === 'ignore' || isFile(out)) wiring.stdout = out;
  if (errors === 'ignore') wiring.stderr = 'ignore';
  else if (errors === out && errors !== 2) wiring.stderr = 'stdout';
  else if (errors === 1) wiring.stderr = 'output';
  else if (isFile(errors)) wiring.stderr = errors;
  return wiring;
}

export function isFile(end: unknown): end is FileEnd {
  return typeof end === 'object' && end !== null && 'file' in end;
}

function endOf(redirect: Redirect, ends: readonly End[], cx: Context): End | undefined {
  const reads = redirect.descriptor === 0;
  if ('body' in redirect) {
    const text = asString(textOf(redirect.body, cx));
    return reads ? { input: redirect.kind === 'here-string' ? template(text, '\n') : text } : undefined;
  }
  const written = plainText(redirect.target);
  const copied = (descriptor: number) => ((descriptor === 0) === reads ? ends[descriptor] : undefined);
  if (redirect.kind === 'duplicate')
    return written === '-' && !reads && redirect.descriptor === 2 ? 'ignore' : copied(Number(written));
  if (redirect.operator === '<>' || (redirect.operator === '<') !== reads) return undefined;
  if (written === '/dev/null') return 'ignore';
  const own = OWN_STREAM.exec(written ?? '');
  if (own) return copied(own[1] === undefined ? own.slice(2).findIndex(Boolean) : Number(own[1]));
  const [first] = redirect.target.parts;
  if (first?.kind === 'literal' && /^\/dev\/(tcp|udp)\//.test(first.text)) {
    declineAt(
      redirect,
      'a connection through /dev/tcp is converted only as a probe, as in `: </dev/tcp/host/port`',
      cx,
    );
  }
  const file = asString(textOf(redirect.target, cx));
  const [input] =
    solePart(redirect.target)?.kind === 'process-substitution' ? (helperArguments(file, 'fileWith') ?? []) : [];
  if (input && reads) {
    cx.unsettled.splice(cx.unsettled.indexOf(file), 1, input);
    return { input };
  }
  return { file, word: redirect.target, ...(redirect.operator === '>>' && { append: true }) };
}

export function opensFile({ stdin, stdout, stderr }: Wiring): boolean {
  return [stdin, stdout, stderr].some(isFile);
}

/** Whether there is nothing to it but output that is thrown away. */
export function onlySilences({ input, stdin, stdout, stderr }: Wiring): boolean {
  return !input && !stdin && (stdout ?? 'ignore') === 'ignore' && (stderr ?? 'ignore') === 'ignore';
}

/** The options of `run` and its kin: nothing at all where there are none. */
export function wiringArguments(
  wiring: Wiring,
  cx: Context,
  more: Record<string, Expression | undefined> = {},
): Expression[] {
  const { input, stdin, stdout, stderr, env } = wiring;
  const codeOf = (end: string | FileEnd | undefined) =>
    isFile(end) ? object({ file: end.file, append: end.append }) : end;
  const unopened = opensFile(wiring) && faultStatus(cx) !== 1 ? faultStatus(cx) : undefined;
  const streams = {
    input,
    stdin: codeOf(stdin),
    stdout: codeOf(stdout),
    stderr: codeOf(stderr),
    unopened,
    undone: wiring.undone,
  };
  return build.optionsArgument({ ...more, env: env && object(env), ...streams });
}

/** The wiring of the script's own code, which may end the script and so set off its exit trap. */
export function aroundCode(wiring: Wiring, isFunction: boolean, cx: Context): Wiring {
  const matters = hasExitTrap(cx) && (wiring.stdout !== undefined || wiring.stderr !== undefined);
  return matters
    ? { ...wiring, undone: cx.dialect === 'sh' ? 'at-exit' : isFunction ? 'at-failure' : undefined }
    : wiring;
}
