import {
  type CallSite,
  type CommandLine,
  type Constant,
  linesOf,
  type ListedWord,
  listedWords,
  literalText,
  memoize,
  textOf,
  wordOf,
} from '@debash/analysis';
import { type ProgramFacts, programOf, programOfCommand } from '@debash/programs';
import { HOLE, type SimpleCommand } from '@debash/shell';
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

/** The words of a call that takes them apart, the program first. Empty if it names no one program. */
export const wordsOf = memoize(({ api, program, commandNodes, via }: CallSite): ListedWord[] => {
  const [first, list] = commandNodes;
  if (!first || via.length > 0) return [];
  const split = (line: string) =>
    line
      .trim()
      .split(/\s+/)
      .map((text) => ({ text, node: first }));
  if (api.takes === 'template') return ts.isTemplateLiteral(first) ? split(templateText(first)) : [];
  if (api.takes === 'work' || api.takes === 'command') return [];
  const name = wordOf(program ?? textOf(first));
  const isLine = api.takes === 'line' || (api.library.splitsProgram && !/['"]/.test(name));
  if (api.list === 'whole') return listedWords(first);
  return [...(isLine ? split(name) : [{ text: name, node: first }]), ...(list && !api.list ? listedWords(list) : [])];
});

function templateText(template: ts.TemplateLiteral): string {
  if (ts.isNoSubstitutionTemplateLiteral(template)) return template.text;
  return [template.head, ...template.templateSpans.map(({ literal }) => literal)].map(({ text }) => text).join(HOLE);
}

/** What is known of the one program that the call runs, if it runs one. */
export const programAt = memoize((site: CallSite): ProgramFacts | undefined => {
  const { shell, command } = site;
  if (shell.kind === 'posix' && shell.launcher !== undefined) return programOf(shell.launcher.split(' '));
  const isRead = command !== undefined && linesOf(site).some(({ parsed }) => parsed);
  const candidates = isRead
    ? linesOf(site)
        .map(soleCommand)
        .map((sole) => sole && programOfCommand(sole))
    : [programOf(wordsOf(site).map(({ text }) => text))];
  const [first] = candidates;
  return first && /\w/.test(first.name) && candidates.every((each) => each?.name === first.name) ? first : undefined;
});

export function describeProgram(site: CallSite): string {
  const program = programAt(site);
  return program ? code(program.name) : 'the command';
}

/** Whether the call has a list of arguments that Node joins for a shell, unescaped. */
export function joinsArguments({ api, command, options, commandNodes: [, list], via }: CallSite): boolean {
  const isEmpty = !list || (ts.isArrayLiteralExpression(list) && list.elements.length === 0);
  const { constant } = options.properties.get('shell') ?? {};
  const hasShell = command !== undefined && Boolean(constant?.value);
  return api.takes === 'argv' && via.length === 0 && hasShell && !isEmpty && !api.library.escapesList;
}

/** The setting of the `stdio` option for one descriptor, where it can be seen. */
export function stdioOf({ options }: CallSite, descriptor: number): Constant | 'unseen' {
  const stdio = options.properties.get('stdio');
  if (!stdio) return undefined;
  const { constant, node } = stdio;
  if (constant) return Array.isArray(constant.value) ? constant.value[descriptor] : constant.value;
  if (!ts.isArrayLiteralExpression(node) || node.elements.some(ts.isSpreadElement)) return 'unseen';
  const setting = node.elements[descriptor];
  return setting && (literalText(setting) ?? 'unseen');
}

export function runsOneCommand(site: CallSite): boolean {
  return linesOf(site).every((line) => soleCommand(line) !== undefined);
}

function soleCommand({ parsed }: CommandLine): SimpleCommand | undefined {
  const [statement, ...others] = parsed?.kind === 'parsed' ? parsed.script.body.statements : [];
  const [command, ...later] = statement?.first.commands ?? [];
  return command?.kind === 'simple' && others.length + later.length === 0 && statement?.rest.length === 0
    ? command
    : undefined;
}
