import {
  callersOf,
  append,
  bindingOf,
  type CallSite,
  isExported,
  isWritten,
  methodCall,
  referencesTo,
  unwrap,
  wrapped,
} from '@debash/analysis';
import { ts } from 'ts-morph';
import { type Destination, destinationOf, isShown, leadsToShell, testOf } from './destination.ts';
import {
  type Carrier,
  type Glance,
  type Obstacle,
  type Phrase,
  phrasesIn,
  type Sink,
  type Use,
  type Write,
} from './phrase.ts';
import type { PhraseReader } from './phrase-reader.ts';
import { signatureObstacles } from './signature.ts';
import { filteredBy } from './text-syntax.ts';
import { writesOf } from './writes.ts';

/** All that has to change together for a call to take a list: the pieces of its text, their carriers, and their other calls. */
export interface Flow {
  sinks: Sink[];
  writes: Map<Carrier, Write[]>;
  /** Without those that are only glanced at. */
  uses: Map<Carrier, Use[]>;
  glances: Glance[];
  obstacles: Obstacle[];
}

export function flowFrom(site: CallSite, reader: PhraseReader): Flow {
  const flow: Flow = { sinks: [], writes: new Map(), uses: new Map(), glances: [], obstacles: [] };
  const accounted = new Set<ts.Node>();
  const reads: Use[] = [];
  const waiting = new Set<Carrier>();

  function take(phrase: Phrase): void {
    for (const part of phrasesIn(phrase)) {
      if (part.kind === 'unreadable') flow.obstacles.push(part);
      if (part.kind !== 'use') continue;
      accounted.add(ts.isAwaitExpression(part.node) ? unwrap(part.node.expression) : part.node);
      append(flow.uses, part.carrier, part);
      waiting.add(part.carrier);
    }
  }

  function addSink(sink: CallSite): void {
    if (!ts.isCallExpression(sink.node) || accounted.has(sink.node.expression)) return;
    accounted.add(sink.node.expression);
    const phrase = commandOf(sink, sink.node, reader);
    flow.sinks.push({ kind: 'sink', site: sink, call: sink.node, phrase });
    take(phrase);
  }

  function follow(read: Use): void {
    const destination = accounted.has(read.node) ? undefined : destinationOf(read.node);
    if (!destination || !leadsToShell(destination)) return;
    if (destination.kind === 'sink') return addSink(destination.site);
    const next = carrierAt(destination, reader);
    if (next) waiting.add(next);
  }

  addSink(site);
  // A set's iterator also visits what is added on the way.
  for (const carrier of waiting) {
    const writes = writesOf(carrier, reader);
    flow.writes.set(carrier, writes);
    flow.obstacles.push(...obstaclesOf(carrier));
    for (const { phrase } of writes) take(phrase);
    for (const node of readsOf(carrier)) {
      const read: Use = { kind: 'use', node, carrier };
      reads.push(read);
      follow(read);
    }
  }
  for (const read of reads.filter(({ node }) => !accounted.has(node))) {
    const glance = glanceAt(read, reader);
    if (glance) flow.glances.push(glance);
    else flow.obstacles.push({ node: read.node, reason: otherUseOf(read) });
  }
  return flow;
}

/** With `shell: true`, Node joins the program and its list itself. */
function commandOf({ commandNodes, command, shell }: CallSite, call: ts.CallExpression, reader: PhraseReader): Phrase {
  const [first, list] = commandNodes;
  if (shell.kind === 'posix' && shell.chosenBy === 'argument' && command)
    return reader.text(command.node as ts.Expression);
  if (!first) return { kind: 'unreadable', node: call, reason: 'its command is not written in the call' };
  if (!list) return reader.text(first);
  const parts = [reader.text(first), reader.list(list, false)];
  return { kind: 'items', node: call, parts, isSpaced: true, isFiltered: false };
}

function carrierAt(
  destination: Exclude<Destination, { kind: 'sink' }>,
  { carriers }: PhraseReader,
): Carrier | undefined {
  if (destination.kind === 'name') return carriers.partsIn(destination.name) ?? carriers.textIn(destination.name);
  const [call] = callersOf(destination.fn).calls;
  return call && carriers.textIn(ts.isAwaitExpression(call.parent) ? call.parent : call);
}

function readsOf(carrier: Carrier): readonly ts.Expression[] {
  if (carrier.kind === 'result') return callersOf(carrier.fn).calls;
  return referencesTo(carrier.binding).filter((name) => !isWritten(name));
}

function obstaclesOf(carrier: Carrier): Obstacle[] {
  if (carrier.kind !== 'variable') return signatureObstacles(carrier);
  return isExported(carrier.binding) ? [{ node: carrier.declaration, reason: `\`${carrier.name}\` is exported` }] : [];
}

function glanceAt(use: Use, reader: PhraseReader): Glance | undefined {
  const { node, carrier } = use;
  if (ts.isIdentifier(node) && bindingOf(node) && testOf(node)) return { kind: 'tested', phrase: use, use };
  if (!isShown(node)) return undefined;
  if (carrier.holds === 'text') {
    const awaited = wrapped(node).parent;
    const phrase = ts.isAwaitExpression(awaited) ? { ...use, node: awaited } : use;
    return { kind: 'shown', phrase, use: phrase };
  }
  const list = filteredBy(node.parent.parent) ? node.parent.parent : node;
  const join = methodCall(list.parent.parent);
  const phrase = join?.name === 'join' && join.receiver === list ? reader.text(join.call) : undefined;
  const own = phrase && phrasesIn(phrase).find((part) => part.kind === 'use');
  return phrase && own && { kind: 'shown', phrase, use: own };
}

function otherUseOf({ node, carrier }: Use): string {
  const { parent } = wrapped(node);
  const isRead = ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent);
  const subject = carrier.kind === 'result' ? `what \`${carrier.name}\` returns` : `\`${carrier.name}\``;
  return isRead ? `the text of ${subject} is read` : `${subject} is also used as one string`;
}
