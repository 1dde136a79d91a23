import { Stop } from './cursor.ts';
import type { Token } from './token.ts';
import type { CaseItem, Command, CompoundCommand, List, Pipeline, Span, Statement, Word } from './tree.ts';

/** The grammar reads `loc` from some of the nodes that it is given back. */
type Located<Node> = Node & { loc?: Span };
type If = CompoundCommand & { kind: 'if' };

const across = (first: Span, last: Span): Span => ({ start: first.start, end: last.end });
const single = <Item>(item: Item): Item[] => [item];
const wordsOf = (tokens: readonly Token[]): Word[] => tokens.flatMap(({ word }) => word ?? []);
const redirectsOf = (tokens: readonly Token[]) => tokens.flatMap(({ redirects }) => redirects ?? []);

function append<Item>(items: Item[], item: Item): Item[] {
  items.push(item);
  return items;
}

function list(statement: Statement): List {
  return { statements: [statement], span: statement.span };
}

function listAppend(before: List, statement: Statement, separator: Token): List {
  checkAsync(before, separator).statements.push(statement);
  before.span = across(before.span, statement.span);
  return before;
}

function checkAsync(before: List, separator: Token): List {
  const last = before.statements.at(-1);
  if (last && separator.text === '&') last.background = true;
  return before;
}

function statementOf(pipeline: Pipeline): Statement {
  return { first: pipeline, rest: [], background: false, span: pipeline.span };
}

function joinedBy(operator: '&&' | '||') {
  return (left: Statement, right: Statement): Statement => {
    left.rest.push({ operator, pipeline: right.first });
    left.span = across(left.span, right.span);
    return left;
  };
}

function command(prefix: Token[] | null, name?: Token, suffix?: Token[] | null): Command {
  const tokens = [...(prefix ?? []), ...(name ? [name] : []), ...(suffix ?? [])];
  const span = tokens.map(({ loc }) => loc).reduce(across);
  const redirects = redirectsOf(tokens);
  const extra = tokens.find((token) => token !== name && !token.redirects);
  if (name?.command && extra) throw new Stop('invalid', `\`${extra.text}\` is not expected here`, extra.loc);
  if (name?.command) return { ...name.command, redirects, span };
  const assignments = tokens.flatMap(({ assignment }) => assignment ?? []);
  return { kind: 'simple', assignments, words: wordsOf(tokens), redirects, span };
}

function ifClause(condition: List, body: List, rest: If | List | null, start: Span, end: Span | undefined): If {
  const later = rest && 'branches' in rest ? rest : { branches: [], otherwise: rest ?? undefined };
  const branches = [{ condition, body }, ...later.branches];
  return { kind: 'if', branches, otherwise: later.otherwise, redirects: [], span: across(start, end ?? body.span) };
}

function loop(kind: 'while' | 'until') {
  return (condition: List, { loc, ...body }: Located<List>, { loc: start }: Token): Command => {
    return { kind, condition, body, redirects: [], span: across(start, loc ?? body.span) };
  };
}

function forClause(name: Token, words: Token[] | undefined, { loc, ...body }: Located<List>, start: Span): Command {
  return {
    kind: 'for',
    name: name.text,
    words: words && wordsOf(words),
    body,
    redirects: [],
    span: across(start, loc ?? body.span),
  };
}

function enclosed(kind: 'subshell' | 'group') {
  return (body: List, start: Span, end: Span): Command => ({ kind, body, redirects: [], span: across(start, end) });
}

function addRedirections(compound: Command, tokens: Token[] | null): Command {
  const redirects = redirectsOf(tokens ?? []);
  return { ...compound, redirects, span: across(compound.span, redirects.at(-1)?.span ?? compound.span) };
}

/** The actions of bash-parser's grammar, under the names that it calls them by, building this package's tree. */
export const BUILDER = {
  list,
  term: list,
  listAppend,
  termAppend: listAppend,
  checkAsync,
  andAndOr: joinedBy('&&'),
  orAndOr: joinedBy('||'),
  pipeLine: statementOf,
  bangPipeLine: (pipeline: Pipeline) => statementOf({ ...pipeline, negated: true }),
  pipeSequence: (first: Command): Pipeline => ({ negated: false, commands: [first], span: first.span }),
  pipeSequenceAppend: ({ commands, span }: Pipeline, next: Command): Pipeline => {
    return { negated: false, commands: append(commands, next), span: across(span, next.span) };
  },
  command,
  commandAssignment: command,
  commandName: (name: Token) => name,
  prefix: single,
  prefixAppend: append,
  suffix: single,
  suffixAppend: append,
  ioRedirect: (operator: Token) => operator,
  addRedirections,
  subshell: enclosed('subshell'),
  braceGroup: enclosed('group'),
  doGroup: (body: List, start: Span, end: Span): Located<List> => ({ ...body, loc: across(start, end) }),
  ifClause,
  elseClause: (body: List) => body,
  while: loop('while'),
  until: loop('until'),
  forClause,
  forClauseDefault: (name: Token, body: Located<List>, start: Span) => forClause(name, undefined, body, start),
  pattern: single,
  patternAppend: append,
  caseList: single,
  caseListAppend: append,
  caseItem: (patterns: Token[], body: List | null, start: Span): CaseItem => {
    return { patterns: wordsOf(patterns), body: body ?? { statements: [], span: start } };
  },
  caseClause: ({ word, loc }: Token, items: CaseItem[] | null, start: Span, end: Span): Command => {
    return {
      kind: 'case',
      subject: word ?? { parts: [], span: loc },
      items: items ?? [],
      redirects: [],
      span: across(start, end),
    };
  },
  functionDefinition: (name: Token, [compound, redirects]: [Command, Token[] | null]): Command => {
    const body = addRedirections(compound, redirects);
    return { kind: 'function', name: name.text, body, redirects: [], span: across(name.loc, body.span) };
  },
};
