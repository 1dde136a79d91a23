import { childrenOf, everythingIn, mapChildren, type Code, type Expression, type Statement } from '@debash/translate';
import { countIn, loopTargets, mapCode, mentionsIn, plainAssignment, writesIn } from './tree.ts';

/** A variable that the code assigns and reads, but does not declare yet. */
export interface Undeclared {
  id: string;
  /** Its value before anything is assigned. */
  initial: Expression | undefined;
  /** Written wherever the first value does not tell it. */
  type: string;
  /** Each call of a function has its own. */
  isLocal: boolean;
}

/** Declares each variable as late and as far inside as it can be: where it is first assigned, if that always comes first. */
export function withDeclarations(given: Statement[], variables: readonly Undeclared[]): Statement[] {
  const parameters = new Set(
    given.flatMap((each) => (each.kind === 'function' ? each.parameters.map(({ name }) => name) : [])),
  );
  const statements = withLoopVariables(
    given,
    variables.filter(({ id }) => !parameters.has(id)),
  );
  const own = new Set(
    everythingIn(statements).flatMap((code) =>
      code.kind === 'for-of' && code.binding !== 'outer'
        ? loopTargets({ ...code, binding: 'outer' })
        : code.kind === 'let' && typeof code.target === 'string'
          ? code.target
          : [],
    ),
  );
  const pending = variables.filter(({ id }) => !parameters.has(id) && !own.has(id) && countIn(statements, id) > 0);
  const compared = new Set(everythingIn(statements).flatMap(comparedIn));
  return declare(statements, pending, {
    writes: writesIn(statements),
    reach: reachOf(statements),
    compared,
    isRepeated: false,
  });
}

function comparedIn(code: Code): string[] {
  const sides =
    code.kind === 'switch'
      ? [code.value]
      : code.kind === 'binary' && /^[=!]==$/.test(code.operator)
        ? [code.left, code.right]
        : [];
  return sides.flatMap((side) => everythingIn(side).flatMap((each) => (each.kind === 'local' ? each.name : [])));
}

/** A variable that is named only inside the loops that assign it belongs to each of them. */
function withLoopVariables(statements: Statement[], variables: readonly Undeclared[]): Statement[] {
  const targetsOf = (code: Code) =>
    code.kind === 'for' ? [plainAssignment(code.start)?.name ?? ''].filter(Boolean) : loopTargets(code);
  const loops = everythingIn(statements).filter((code) => targetsOf(code).length > 0);
  const isOwn = (id: string) => {
    const binding = loops.filter((loop) => targetsOf(loop).includes(id));
    const heads = binding.map((loop) =>
      loop.kind === 'for-of' ? loop.list : loop.kind === 'for' ? (plainAssignment(loop.start)?.value ?? loop) : loop,
    );
    return countIn(binding, id) === countIn(statements, id) && countIn(heads, id) === 0;
  };
  let own = new Set(variables.map(({ id }) => id).filter(isOwn));
  for (let size = -1; size !== own.size;) {
    size = own.size;
    const mixed = loops
      .map(targetsOf)
      .filter((ids) => !ids.every((id) => own.has(id)))
      .flat();
    own = new Set([...own].filter((id) => !mixed.includes(id)));
  }
  return mapCode(statements, (code) => {
    const ids = targetsOf(code);
    if (ids.length === 0 || !ids.every((id) => own.has(id))) return code;
    if (code.kind === 'for')
      return { ...code, start: { kind: 'let', target: ids[0] ?? '', value: plainAssignment(code.start)?.value } };
    return code.kind === 'for-of'
      ? { ...code, binding: ids.some((id) => writesIn(code.body).has(id)) ? 'let' : undefined }
      : code;
  });
}

/** For each function, all that it names, itself or through the functions that it names. */
function reachOf(statements: Statement[]): Map<string, Set<string>> {
  const reach = new Map(
    everythingIn(statements).flatMap((code) =>
      code.kind === 'function' ? [[code.name, new Set(mentionsIn(code).keys())] as const] : [],
    ),
  );
  for (const names of reach.values())
    for (const name of names) for (const inner of reach.get(name) ?? []) names.add(inner);
  return reach;
}

interface Surroundings {
  writes: ReadonlyMap<string, number>;
  reach: ReadonlyMap<string, ReadonlySet<string>>;
  compared: ReadonlySet<string>;
  /** The list may run more than once, so that a variable declared in it would lose its value. */
  isRepeated: boolean;
}

function declare(list: Statement[], variables: readonly Undeclared[], around: Surroundings): Statement[] {
  const result = list.map((each) => [each]);
  const inward = new Map<Statement, Undeclared[]>();
  const reaches = (statement: Statement, id: string) =>
    statement.kind !== 'function' &&
    [...mentionsIn(statement).keys()].some((name) => name === id || around.reach.get(name)?.has(id));
  const firstUses = new Map(
    variables.map((variable) => [variable, list.findIndex((each) => reaches(each, variable.id))]),
  );
  for (const [variable, found] of firstUses) {
    const { id } = variable;
    const holders = list.filter((each) => countIn(each, id) > 0);
    const [only] = holders.length === 1 ? holders : [];
    if (only && canSink(only, variable, around)) {
      inward.set(only, [...(inward.get(only) ?? []), variable]);
      continue;
    }
    const at = found < 0 ? list.findIndex((each) => countIn(each, id) > 0) : found;
    const group = result[at] ?? [];
    const first = list[at];
    const names = first ? openedBy(first, around) : [];
    const opensAll =
      names.includes(id) &&
      names.every((name) => [...firstUses].some(([other, position]) => other.id === name && position === at));
    if (first && opensAll) group[group.length - 1] = declaring(first, variable, around);
    else (result[startOfNotes(list, at)] ?? group).unshift(emptyDeclaration(variable, around));
  }
  return result.flatMap((group, at) => {
    const original = list[at];
    const inner = original && inward.get(original);
    return inner && original ? [...group.slice(0, -1), sink(group.at(-1) ?? original, inner, around)] : group;
  });
}

function startOfNotes(list: readonly Statement[], at: number): number {
  const before = list[at - 1];
  return before?.kind === 'comment' && !before.trailing && list[at - 2]?.kind !== undefined
    ? startOfNotes(list, at - 1)
    : at;
}

/** The variables to which the statement gives a value without looking at the old one. */
function openedBy(statement: Statement, { reach }: Surroundings): string[] {
  const code = statement.kind === 'expression' ? statement.value : undefined;
  if (code?.kind !== 'assign' || code.operator !== '=') return [];
  const targets = code.target.kind === 'array' ? code.target.items : [code.target];
  const names = targets.flatMap((each) => (each.kind === 'local' ? each.name : [])).filter(Boolean);
  const looksAtOld = [...mentionsIn(code.value).keys()].some((name) =>
    names.some((id) => id === name || reach.get(name)?.has(id)),
  );
  return targets.every(({ kind }) => kind === 'local') && !looksAtOld ? names : [];
}

function declaring(statement: Statement, { id, type }: Undeclared, around: Surroundings): Statement {
  const code = statement.kind === 'expression' ? statement.value : undefined;
  if (code?.kind !== 'assign') return statement;
  const { target, value } = code;
  const isFixed = openedBy(statement, around).every((name) => around.writes.get(name) === 1);
  if (target.kind === 'array')
    return {
      kind: isFixed ? 'const' : 'let',
      target: { items: target.items.map((each) => (each.kind === 'local' ? each.name : '')) },
      value,
    };
  const isEmpty = (value.kind === 'array' && value.items.length === 0) || value.kind === 'new';
  // TypeScript would take a constant for its literal, and refuse to compare it with another.
  const isNarrow =
    isFixed &&
    around.compared.has(id) &&
    ['literal', 'conditional', 'binary', 'local'].includes(value.kind) &&
    type !== 'boolean';
  const showsType = isEmpty || isNarrow || (type.includes('|') && !isFixed);
  return { kind: isFixed ? 'const' : 'let', target: id, value, ...(showsType && { type }) };
}

function emptyDeclaration({ id, initial, type }: Undeclared, { writes, compared }: Surroundings): Statement {
  if (!initial) return { kind: 'let', target: id, type };
  const showsType = initial.kind === 'array' || initial.kind === 'new' || (!writes.has(id) && compared.has(id));
  return { kind: writes.has(id) ? 'let' : 'const', target: id, value: initial, ...(showsType && { type }) };
}

/** The lists of statements directly inside some code, each with whether it may run again and again. */
function innerLists(code: Code): { list: Statement[]; repeats: boolean }[] {
  const repeats = ['function', 'arrow', 'for', 'for-of', 'while'].includes(code.kind);
  const own =
    code.kind === 'if'
      ? [code.yes, code.no]
      : code.kind === 'try'
        ? [code.body, code.always ?? []]
        : code.kind === 'switch'
          ? code.cases.map(({ body }) => body)
          : 'body' in code && Array.isArray(code.body)
            ? [code.body]
            : [];
  const others = childrenOf(code).filter((child) => !own.some((list) => (list as Code[]).includes(child)));
  return [
    ...own.map((list) => ({ list, repeats })),
    ...others.flatMap(innerLists).map((each) => ({ ...each, repeats: each.repeats || repeats })),
  ];
}

function homeOf(statement: Statement, id: string): { list: Statement[]; repeats: boolean } | undefined {
  return innerLists(statement).find(({ list }) => countIn(list, id) === countIn(statement, id));
}

function canSink(statement: Statement, variable: Undeclared, around: Surroundings): boolean {
  const { id, isLocal } = variable;
  const home = homeOf(statement, id);
  if (!home) return false;
  if (statement.kind === 'function' && isLocal) return true;
  if (statement.kind === 'function' && around.reach.get(statement.name)?.has(statement.name)) return false;
  if (!home.repeats && !around.isRepeated) return true;
  const holders = home.list.filter((each) => countIn(each, id) > 0);
  const [first] = holders;
  if (!first) return false;
  const opened = openedBy(first, around);
  return (
    (opened.includes(id) && opened.every((name) => countIn(home.list, name) === countIn(statement, name))) ||
    (holders.length === 1 && canSink(first, variable, { ...around, isRepeated: true }))
  );
}

function sink(statement: Statement, variables: readonly Undeclared[], around: Surroundings): Statement {
  const homes = new Map<unknown[], Undeclared[]>();
  const repeated = new Set<unknown[]>();
  for (const variable of variables) {
    const home = homeOf(statement, variable.id);
    if (!home) continue;
    homes.set(home.list, [...(homes.get(home.list) ?? []), variable]);
    if (home.repeats && !(statement.kind === 'function' && variables.every(({ isLocal }) => isLocal)))
      repeated.add(home.list);
  }
  const changeList = (list: unknown[]) => {
    const own = homes.get(list);
    return own
      ? declare(list as Statement[], own, { ...around, isRepeated: around.isRepeated || repeated.has(list) })
      : list;
  };
  const visit = (code: Code): Code => mapChildren(code, visit, changeList);
  return visit(statement) as Statement;
}
