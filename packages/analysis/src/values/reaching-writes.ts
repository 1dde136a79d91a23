import { ts } from 'ts-morph';
import { append, between, firstFrom, memoize } from '../collections.ts';
import { type Binding, writesTo } from '../syntax/bindings.ts';
import { alwaysExits, contains, enclosingFunction, isAssignment, isFunction, unwrap, walk } from '../syntax/nodes.ts';

export interface Reaching {
  /** The declared name or the assigned names whose value the use may see, in source order. */
  writes: ts.Node[];
  /** Whether it may see the value from the start of the scope: an argument, or `undefined`. */
  entry: boolean;
}

/** Walks back from a use until every path has met an assignment. It errs towards listing too many. */
export function reachingWrites(binding: Binding, use: ts.Node | undefined): Reaching {
  const { all } = definitionsOf(binding);
  const [only] = all;
  if (!use) return { writes: all, entry: binding.kind !== 'var' || !only };
  if (!only || (writesTo(binding).length === 0 && binding.kind !== 'var')) return { writes: all, entry: true };

  const found = new Set<ts.Node>();
  let entry = true;
  for (let child = use; entry && child !== binding.scope; child = child.parent) {
    entry = !new Walk(all, found).before(child);
  }
  for (const write of writesFromElsewhere(binding, use, found, entry)) found.add(write);
  const topLevelVar = binding.kind === 'var' && isAlwaysInitialised(only, binding, use);
  return { writes: [...found].sort((left, right) => left.pos - right.pos), entry: entry && !topLevelVar };
}

const definitionsOf = memoize((binding: Binding) => {
  const { kind, declaration } = binding;
  const declared = (kind === 'const' || kind === 'let' || kind === 'var') && declaration.name ? [declaration.name] : [];
  const all: ts.Node[] = [...declared, ...writesTo(binding)].sort((left, right) => left.pos - right.pos);
  const byFunction = new Map<ts.Node | undefined, ts.Node[]>();
  for (const write of all) append(byFunction, enclosingFunction(write), write);
  return { all, byFunction };
});

/** A function that reads an outer `var` is taken to run after that `var` has its first value. */
function isAlwaysInitialised(name: ts.Node, { scope }: Binding, use: ts.Node): boolean {
  const holder = ts.findAncestor(name, ts.isVariableStatement)?.parent;
  return (holder === scope || holder?.parent === scope) && enclosingFunction(use) !== enclosingFunction(name);
}

/** Assignments in other functions, which may run during any call between an assignment here and the use. */
function writesFromElsewhere(binding: Binding, use: ts.Node, found: Set<ts.Node>, entry: boolean): ts.Node[] {
  const { byFunction } = definitionsOf(binding);
  const home = enclosingFunction(use);
  const owner = isFunction(binding.scope) ? binding.scope : enclosingFunction(binding.scope);
  if (byFunction.size === 1 && byFunction.has(home) && home === owner) return [];

  const writes = [...found];
  const local = !entry && writes.every((write) => enclosingFunction(write) === home);
  const gap = local ? interruptions(home ?? binding.scope, writes, use) : { calls: true, pauses: true };
  if (!gap.calls) return [];
  const repeats = ts.findAncestor(use, (node) =>
    node === binding.scope ? 'quit' : ts.isIterationStatement(node, false),
  );
  return [...byFunction].flatMap(([fn, others]) => {
    if (fn === home) return home !== owner && gap.pauses ? others : [];
    if (fn === owner) return gap.pauses ? others.filter((write) => write.pos > use.pos) : [];
    const madeLater = fn && home === owner && !repeats && fn.pos > use.pos && !isHoisted(fn, binding.scope);
    return madeLater ? [] : others;
  });
}

function isHoisted(fn: ts.Node, scope: ts.Node): boolean {
  return ts.findAncestor(fn, (node) => (node === scope ? 'quit' : ts.isFunctionDeclaration(node))) !== undefined;
}

function interruptions(root: ts.Node, writes: ts.Node[], use: ts.Node): { calls: boolean; pauses: boolean } {
  const start = writes.reduce((earliest, write) => Math.min(earliest, write.parent.end), use.pos);
  const loop = ts.findAncestor(use, (node) => (node.pos < start ? 'quit' : ts.isIterationStatement(node, false)));
  const end = loop?.end ?? use.pos;
  const gap = { calls: false, pauses: false };
  walk(ts.findAncestor(use, (node) => node.pos <= start) ?? root, (node) => {
    if (node.end <= start || node.pos >= end) return false;
    if (node.end > end) return true;
    gap.pauses ||= ts.isAwaitExpression(node) || ts.isYieldExpression(node);
    gap.calls ||= gap.pauses || ts.isCallLikeExpression(node);
    return true;
  });
  return gap;
}

/** Each method adds the assignments that it meets, and tells whether no path gets past them. */
class Walk {
  private readonly all: ts.Node[];
  private readonly found: Set<ts.Node>;

  constructor(all: ts.Node[], found: Set<ts.Node>) {
    this.all = all;
    this.found = found;
  }

  /** What runs before `child` within its parent. */
  before(child: ts.Node): boolean {
    const { parent } = child;
    if (ts.isBlock(parent) || ts.isSourceFile(parent) || ts.isModuleBlock(parent) || ts.isCaseOrDefaultClause(parent)) {
      return this.throughStatements(parent, child.pos);
    }
    if (ts.isIterationStatement(parent, false)) return this.addWithin(parent);
    if (ts.isIfStatement(parent)) return child !== parent.expression && this.addWithin(parent.expression);
    if (ts.isCaseBlock(parent)) {
      const previous = parent.clauses[firstFrom(parent.clauses, child.pos) - 1];
      return !alwaysExits(previous?.statements.at(-1)) && this.add(parent.pos, child.pos);
    }
    if (isFunction(parent) || ts.isClassLike(parent)) {
      const isOwnScope = this.all.every((write) => contains(parent, write));
      return !isOwnScope && this.add(ts.isFunctionDeclaration(parent) ? 0 : parent.pos, Infinity);
    }
    for (const write of between(this.all, parent.pos, child.pos)) {
      if (!contains(write.parent, child)) this.found.add(write);
    }
    return false;
  }

  private throughStatements(list: ts.Node, end: number): boolean {
    for (let position = end; ;) {
      const write = this.all[firstFrom(this.all, position) - 1];
      const statement = write && write.pos >= list.pos && ts.findAncestor(write, (node) => node.parent === list);
      if (!statement) return false;
      if (this.through(statement)) return true;
      position = statement.pos;
    }
  }

  private through(statement: ts.Node | undefined): boolean {
    if (!statement) return false;
    if (ts.isBlock(statement)) return leavesFunction(statement) || this.throughStatements(statement, statement.end);
    if (ts.isIfStatement(statement)) return this.throughIf(statement);
    if (ts.isSwitchStatement(statement)) return this.throughSwitch(statement);
    this.addWithin(statement);
    if (ts.isTryStatement(statement)) {
      return this.through(statement.tryBlock) && (!statement.catchClause || this.through(statement.catchClause.block));
    }
    const writes = between(this.all, statement.pos, statement.end);
    if (ts.isVariableStatement(statement)) return writes.some(isSureDeclaration);
    if (!ts.isExpressionStatement(statement)) return leavesFunction(statement);
    const expression = unwrap(statement.expression);
    return isAssignment(expression) && writes.includes(unwrap(expression.left));
  }

  private throughIf(statement: ts.IfStatement): boolean {
    let closed = true;
    let branch: ts.Statement | undefined = statement;
    for (; branch && ts.isIfStatement(branch); branch = branch.elseStatement) {
      this.addWithin(branch.expression);
      closed = this.through(branch.thenStatement) && closed;
    }
    return this.through(branch) && closed;
  }

  private throughSwitch(statement: ts.SwitchStatement): boolean {
    const { clauses } = statement.caseBlock;
    this.addWithin(statement.expression);
    const closed = clauses.map((clause) => {
      const last = clause.statements.at(-1);
      if (!last) return clause !== clauses.at(-1);
      if (breaksEarly(clause, last)) return this.addWithin(clause);
      return leavesFunction(last) || this.throughStatements(clause, clause.end);
    });
    return clauses.some(ts.isDefaultClause) && closed.every(Boolean);
  }

  private addWithin(node: ts.Node): false {
    return this.add(node.pos, node.end);
  }

  private add(start: number, end: number): false {
    for (const write of between(this.all, start, end)) this.found.add(write);
    return false;
  }
}

/** A bare `var x` leaves the value as it is, and a declaration inside a nested function is not this statement's. */
function isSureDeclaration({ parent }: ts.Node): boolean {
  if (ts.isBindingElement(parent)) return true;
  if (!ts.isVariableDeclaration(parent)) return false;
  return parent.initializer !== undefined || (parent.parent.flags & ts.NodeFlags.BlockScoped) !== 0;
}

/** What such a statement assigns never reaches the next one. A `catch` takes all assignments of its `try` anyway. */
function leavesFunction(statement: ts.Node): boolean {
  const last = ts.isBlock(statement) ? statement.statements.at(-1) : statement;
  if (!last || !(ts.isReturnStatement(last) || ts.isThrowStatement(last))) return false;
  return !ts.isBlock(statement) || !statement.statements.some((inner) => breaksEarly(inner, last));
}

function breaksEarly(root: ts.Node, last: ts.Statement): boolean {
  const closing = ts.isBlock(last) ? last.statements.at(-1) : last;
  let breaks = false;
  walk(root, (node) => {
    breaks ||= ts.isBreakOrContinueStatement(node) && node !== closing;
    return !ts.isExpression(node);
  });
  return breaks;
}
