import { type CallSite, knownStrings, linesOf } from '@debash/analysis';
import { plainText } from '@debash/shell';
import { commandName } from '@debash/translate';
import { ts } from 'ts-morph';
import type { Range } from '../rule.ts';
import { code } from './wording.ts';

export function rangeOfNode(node: ts.Node): Range {
  return { start: node.getStart(), end: node.end };
}

/** The function's own name, without the object that it is read from. */
export function calleeRange({ node }: CallSite): Range {
  const callee = ts.isCallExpression(node) ? node.expression : node.tag;
  return rangeOfNode(ts.isPropertyAccessExpression(callee) ? callee.name : callee);
}

export function moduleOf(site: CallSite): string {
  return site.api.module;
}

/** The one program that the call runs, if that is known. */
export function programOf(site: CallSite): string | undefined {
  const names = site.program
    ? knownStrings(site.program)
    : linesOf(site).map((line) => soleCommand(line)?.words.map(plainText)[0]);
  return new Set(names).size === 1 ? names?.[0] : undefined;
}

export function describeProgram(site: CallSite): string {
  const [line] = linesOf(site);
  const program = programOf(site);
  const command = line && soleCommand(line);
  return program === undefined ? 'the command' : code(command ? commandName(command) : program);
}

function soleCommand({ parsed }: ReturnType<typeof linesOf>[number]) {
  const [statement, ...others] = parsed?.kind === 'parsed' ? parsed.script.body.statements : [];
  const [command, ...later] = statement?.first.commands ?? [];
  return command?.kind === 'simple' && others.length + later.length === 0 && statement?.rest.length === 0
    ? command
    : undefined;
}
