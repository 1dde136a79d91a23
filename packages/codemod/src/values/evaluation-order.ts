import { cached, dottedName, methodCall, nameOf, typeOf, wrapped, mutationsOf } from '@debash/analysis';
import { build, childrenOf, type Code, type Expression, type Statement, type Value } from '@debash/translate';
import { ts } from 'ts-morph';
import { userCode } from '../file/editor.ts';
import type { File } from '../file/file.ts';
import { type Purity, purityOf } from './purity.ts';

interface Slot {
  node: ts.Expression;
  code: Expression;
  purity: Purity;
  /** What to keep in a variable, if it has to be read early. */
  snapshot: Expression;
}

interface Use {
  slot: Slot;
  /** It may run later, never, or many times. */
  lazy: boolean;
  /** Something has been done, or awaited, before it. */
  late: boolean;
  awaited: boolean;
}

const VARIABLE_KEYS = new WeakMap<ts.Node, Map<string, ts.Node>>();

const HARMLESS_CALLS = /^(shellSplit|escapeGlob|lines|unlines|chomp|homedir|resolve)$/;

/** The user's expressions in a translation, which must still be evaluated once, in order, and before anything runs. */
export class Slots {
  private readonly slots: Slot[] = [];
  private readonly file: File;
  private readonly call: ts.Node;
  private readonly hoisted: ReadonlySet<ts.Node>;

  /** `hoisted` are the expressions to put in variables first. */
  constructor(file: File, call: ts.Node, hoisted: ReadonlySet<ts.Node> = new Set()) {
    this.file = file;
    this.call = call;
    this.hoisted = hoisted;
  }

  /** Must be called in the order in which the original evaluates them. */
  add(node: ts.Expression, code = userCode(node), isList = false): Expression {
    const own = purityOf(node);
    const slot = this.slots.find((each) => each.node === node) ?? {
      node,
      code,
      purity: isList && own === 'stable' ? 'pure' : own,
      snapshot: isList && own !== 'impure' ? build.array([build.spread(code)]) : code,
    };
    if (!this.slots.includes(slot)) this.slots.push(slot);
    return this.hoisted.has(node) ? { kind: 'user', text: this.nameFor(node), binding: 'primary' } : slot.code;
  }

  /** An object whose properties are read. They may change even where its name does not. */
  addObject(node: ts.Expression): Expression {
    const code = this.add(node);
    const isChanged = mutationsOf(dottedName(node), node.getSourceFile()).length > 0;
    const slot = this.slots.find((each) => each.node === node);
    if (slot)
      Object.assign(slot, {
        purity: isChanged && slot.purity === 'stable' ? 'pure' : slot.purity,
        snapshot: { kind: 'object', entries: [{ spread: slot.code }] },
      });
    return code;
  }

  typeOf(node: ts.Expression): Value['type'] {
    return valueTypeOf(node, this.file);
  }

  /** The name of one of the translation's own variables. It stays the same however often the call is translated. */
  variable(wanted: string): string {
    const keys = cached(VARIABLE_KEYS, this.call, () => new Map<string, ts.Node>());
    const key = cached(keys, wanted, () => ts.factory.createIdentifier(wanted));
    return this.file.names.variable(this.call, key, wanted);
  }

  /** Whether the code holds none of the command's values. */
  isConstant(code: Code): boolean {
    return this.usesIn([code]).length === 0;
  }

  /** The expressions that are passed as they are, and whose contents could still change if they are objects. */
  objects(): ts.Expression[] {
    return this.slots.filter(({ code, snapshot }) => code === snapshot).map(({ node }) => node);
  }

  declarations(): Statement[] {
    return this.slots
      .filter(({ node }) => this.hoisted.has(node))
      .map(({ node, snapshot }) => ({ kind: 'const', target: this.nameFor(node), value: snapshot }));
  }

  /** The expressions that `code` would evaluate at the wrong time, or not exactly once. */
  misplacedIn(code: readonly Code[], isAsync: boolean, stays: (node: ts.Node) => boolean = () => false): Set<ts.Node> {
    const uses = this.usesIn(code).filter(({ slot }) => slot.purity !== 'stable');
    const moved = this.slots.filter(
      (slot) => slot.purity !== 'stable' && (!stays(slot.node) || uses.some((use) => use.slot === slot)),
    );
    if (moved.some(({ purity }) => purity === 'impure')) {
      const isInTurn =
        uses.length === moved.length &&
        uses.every(({ slot, lazy, late }, at) => slot === moved[at] && !lazy && !late && !stays(slot.node));
      return new Set(isInTurn ? [] : moved.map(({ node }) => node));
    }
    const isRepeatedWork = ({ slot, lazy }: Use) =>
      /\(/.test(slot.node.getText()) && (lazy || uses.filter((use) => use.slot === slot).length > 1);
    return new Set(
      uses.filter((use) => (isAsync && (use.lazy || use.awaited)) || isRepeatedWork(use)).map(({ slot }) => slot.node),
    );
  }

  private usesIn(roots: readonly Code[]): Use[] {
    const uses: Use[] = [];
    let late = false;
    let awaited = false;
    const visit = (code: Code, lazy: boolean): void => {
      const slot = this.slots.find((each) => each.code === code);
      if (slot) return void uses.push({ slot, lazy, late, awaited });
      const branches =
        code.kind === 'conditional' ||
        code.kind === 'if' ||
        code.kind === 'for-of' ||
        code.kind === 'try' ||
        (code.kind === 'binary' && /^(&&|\|\||\?\?)$/.test(code.operator));
      for (const [at, child] of childrenOf(code).entries())
        visit(child, lazy || code.kind === 'arrow' || (branches && (at > 0 || code.kind === 'try')));
      awaited ||= !lazy && code.kind === 'await';
      late ||=
        !lazy &&
        (code.kind === 'await' ||
          (code.kind === 'call' &&
            code.callee.kind !== 'global' &&
            code.callee.kind !== 'member' &&
            !(code.callee.kind === 'import' && HARMLESS_CALLS.test(code.callee.name))));
    };
    for (const root of roots) visit(root, false);
    return uses;
  }

  private nameFor(node: ts.Expression): string {
    const { parent } = node;
    const key = ts.isPropertyAssignment(parent) && ts.isIdentifier(parent.name) ? parent.name.text : undefined;
    const given = (key ?? nameOf(node) ?? 'value')
      .replace(/^(get|next|read|find|make|build|create|resolve)(?=[A-Z])/, '')
      .replace(/[^\w$]/g, '');
    const name = /^[A-Z_\d]+$/.test(given)
      ? given.toLowerCase()
      : given.replace(/^[A-Z]/, (letter) => letter.toLowerCase());
    if (name === 'join' || name === 'resolve') return this.file.names.variable(this.call, node, 'location');
    const isCopy = ts.isIdentifier(node) || (ts.isCallExpression(node) && name === nameOf(node));
    return this.file.names.variable(this.call, node, /^\D/.test(name) ? (isCopy ? `${name}Value` : name) : 'value');
  }
}

/** The code for a value in a command. As an item of a list that is joined, `undefined` and `null` give no text. */
export function textCode(node: ts.Expression): Expression {
  const { parent } = wrapped(node);
  const isItem = ts.isArrayLiteralExpression(parent) && methodCall(wrapped(parent).parent.parent)?.name === 'join';
  const mayBeNullish = typeOf(node) === 'unknown' && !ts.isBinaryExpression(node) && !ts.isArrayLiteralExpression(node);
  return isItem && mayBeNullish ? build.binary(userCode(node), '??', '') : userCode(node);
}

export function valueTypeOf(node: ts.Expression, { typescript }: File): Value['type'] {
  const type = typeOf(ts.isNonNullExpression(node.parent) ? node.parent : node);
  return type !== 'unknown' ? type : typescript ? 'other' : 'untyped';
}
