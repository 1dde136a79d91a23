import {
  HOLE,
  plainText,
  visit,
  type Assignment,
  type List,
  type SimpleCommand,
  type Word,
  type WordPart,
} from '@debash/shell';
import { parseScript } from '@debash/shell/script';
import { literalText } from '../source/commands.ts';
import { traceAssignment } from './expansions.ts';
import type { Trap } from './facts.ts';
import { declineAt, type Tracer } from './tracer.ts';

const EVENTS: Readonly<Record<string, string>> = { 0: 'EXIT', 1: 'HUP', 2: 'INT', 3: 'QUIT', 9: 'KILL', 15: 'TERM' };
const TRAPPABLE = ['EXIT', 'ERR', 'HUP', 'INT', 'QUIT', 'TERM', 'USR1', 'USR2'];

export function traceTrap(command: SimpleCommand, args: Word[], tracer: Tracer): void {
  const trap = tracer.facts.traps.get(command) ?? readTrap(command, args, tracer);
  tracer.facts.traps.set(command, trap);
  for (const snapshot of trap.snapshots) traceAssignment(snapshot, tracer);
  const { state } = tracer.now;
  const others = state.traps.filter(({ events }) => events.some((event) => !trap.events.includes(event)));
  state.traps = trap.handler ? [...others, trap] : others;
  if (trap.handler && !tracer.trapped.has(trap)) tracer.trapped.set(trap, []);
}

function readTrap(command: SimpleCommand, args: Word[], tracer: Tracer): Trap {
  const [action, ...names] = args[0] && plainText(args[0]) === '--' ? args.slice(1) : args;
  const isReset = names.length === 0 || (action && literalText(action) === '-');
  const written = (names.length === 0 ? args : names).map((word) =>
    (plainText(word) ?? '…').toUpperCase().replace(/^SIG/, ''),
  );
  // No process can trap SIGKILL, and a shell says nothing about it.
  const events = written.map((name) => EVENTS[name] ?? name).filter((name) => name !== 'KILL');
  const other = events.find((name) => !TRAPPABLE.includes(name));
  if (other !== undefined || !action)
    declineAt(command, `\`trap\` is converted only for ${TRAPPABLE.join(', ')}`, tracer);
  const trap: Trap = { events, handler: undefined, snapshots: [], stops: false };
  return isReset || !action ? trap : { ...trap, ...readHandler(action, tracer) };
}

function readHandler(action: Word, tracer: Tracer): Pick<Trap, 'handler' | 'snapshots'> {
  const { span } = action;
  const snapshots = action.parts
    .filter(({ kind }) => kind !== 'literal')
    .map((part, at): Assignment => {
      const name = `trapped_${part.kind === 'parameter' ? part.name.replace(/\W/, 'value').toLowerCase() : 'value'}`;
      return { name: `${name}__${span.start + at}`, value: { parts: [part], span }, span };
    });
  const text = action.parts.map((part) => (part.kind === 'literal' ? part.text : HOLE)).join('');
  const { body, problems } = parseScript(text, span);
  for (const { reason } of problems) declineAt(action, reason, tracer);
  if (snapshots.length > 0)
    fillHoles(
      body,
      snapshots.map(({ name }) => name),
      action,
      tracer,
    );
  return { handler: body, snapshots };
}

function fillHoles(body: List, names: string[], action: Word, tracer: Tracer): void {
  const filled = (part: WordPart): WordPart[] =>
    part.kind !== 'literal' || !part.text.includes(HOLE)
      ? [part]
      : part.text
          .split(new RegExp(`(${HOLE})`))
          .filter(Boolean)
          .map((text) => {
            return text === HOLE
              ? { kind: 'parameter', name: names.shift() ?? '', quoting: part.quoting, span: part.span }
              : { ...part, text };
          });
  visit(body, {
    word(word, role) {
      const before = names.length;
      word.parts = word.parts.flatMap(filled);
      if (role === 'name' && names.length < before)
        declineAt(action, 'the code of this `trap` is put together at run time', tracer);
    },
  });
}
