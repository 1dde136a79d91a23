import { type CallSite, contains, type FunctionNode, callersOf, siteThrough, type Entry } from '@debash/analysis';
import { programOf } from '@debash/programs';
import { decline, isDeclined } from '@debash/translate';
import { ts } from 'ts-morph';
import { lacksPath } from '../direct/options.ts';
import { plainCall, writePlainCall } from '../direct/plain.ts';
import { refusalOf } from '../direct/refusal.ts';
import type { Step } from './edit-book.ts';
import type { Flow } from './flow.ts';
import type { Sink } from './phrase.ts';
import { changesIn } from './wording.ts';
import { commandOf, type Plan } from './write-steps.ts';

export function stepForSink({ site: own, call, phrase }: Sink, plan: Plan): Step {
  return {
    node: call,
    isCall: true,
    changes: changesIn(phrase, plan),
    write(pen) {
      const sites = sitesOf(own, plan.flow);
      const refusal = sites
        .map((each) => refusalOf({ ...own, shell: each.shell, options: each.options }, call))
        .find(Boolean);
      if (refusal) return decline(refusal);
      const site = sites.find(lacksPath) ?? merged(own, sites);
      const command = commandOf(plan.code.wordsOf(phrase, pen.print), call, plan, pen);
      if (isDeclined(command)) return command;
      const commands = new Map(plan.commands.map((words) => [JSON.stringify(words), words]));
      const started = plainCall(site, command, pen.file, [...commands.values()].map(programOf));
      if (isDeclined(started)) return started;
      pen.update(started.args);
      writePlainCall(site, call, started, pen.editor);
      return pen.changes.push(...started.changes);
    },
  };
}

const MOST_LAYERS = 6;

/** The call as each of the wrappers' callers makes it, where they bring its options. */
function sitesOf(site: CallSite, flow: Flow): CallSite[] {
  const wrappers = new Set(
    [...flow.writes.keys()].flatMap((carrier) => (carrier.kind === 'parameter' ? carrier.fn : [])),
  );
  const wrapperAround = (node: ts.Node) =>
    ts.findAncestor(node, (each): each is FunctionNode => wrappers.has(each as FunctionNode));

  function through(chain: Entry[]): CallSite[] {
    const read = (chain.length > 0 && siteThrough(chain, site.node)) || site;
    const fn = wrapperAround(chain[0]?.call ?? site.node);
    if (read.options.complete || !fn || chain.length >= MOST_LAYERS) return [read];
    const outside = callersOf(fn).calls.filter(
      (call) => call.getSourceFile() !== fn.getSourceFile() || !contains(fn, call),
    );
    const isRecursive = outside.length < callersOf(fn).calls.length;
    return isRecursive ? [read] : outside.flatMap((call) => through([{ call, fn }, ...chain]));
  }
  return through([]);
}

/** An option counts as set if any caller sets it, and as constant only if all agree. */
function merged(own: CallSite, sites: readonly CallSite[]): CallSite {
  const [first = own] = sites;
  const properties = new Map(own.options.properties);
  for (const [key, value] of sites.flatMap(({ options }) => [...options.properties])) properties.set(key, value);
  for (const [key, value] of properties) {
    const text = JSON.stringify(value.constant);
    const isAgreed = sites.every(({ options }) => JSON.stringify(options.properties.get(key)?.constant) === text);
    if (!isAgreed) properties.set(key, { ...value, constant: undefined });
  }
  const open = sites.find(({ options }) => !options.complete);
  return { ...own, shell: (open ?? first).shell, options: { node: own.options.node, complete: !open, properties } };
}
