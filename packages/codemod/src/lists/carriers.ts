import {
  assignedValue,
  type Binding,
  bindingOf,
  cached,
  callersOf,
  functionCalledBy,
  type FunctionNode,
  isAssignment,
  isAsync,
  isCommandParameter,
  isExported,
  isFunction,
  methodCall,
  nameOf,
  namesCommand,
  parametersOf,
  referencesTo,
  returnedBy,
  unwrap,
  wrapped,
  writesTo,
} from '@debash/analysis';
import { ts } from 'ts-morph';
import type { Carrier } from './phrase.ts';
import {
  filteredBy,
  isConjunction,
  isQuoter,
  isSurelyList,
  operandsOf,
  quoteAddedBy,
  soleResultOf,
} from './text-syntax.ts';

/** What keeps text from being one word as it stands. */
const SYNTAX = /[\s'"]/;

/** Tells the names and calls that hold a piece of a command from those that hold a value. */
export class Carriers {
  private readonly known = new Map<ts.Node, Carrier>();
  private readonly answers = new Map<ts.Node, boolean>();

  /** Whether the expression gives command text, and not just data to go into it. */
  readonly isText = (expression: ts.Expression): boolean => {
    const node = unwrap(expression);
    const operands = operandsOf(node, this.isText);
    if (operands) return operands.some((each) => (typeof each === 'string' ? SYNTAX.test(each) : this.isText(each)));
    if (ts.isConditionalExpression(node)) return this.isText(node.whenTrue) || this.isText(node.whenFalse);
    const method = methodCall(node);
    if (method?.name === 'trim') return this.isText(method.receiver);
    if (method?.name === 'join') return this.isJoinedText(method.call);
    return this.textIn(node) !== undefined || (ts.isCallExpression(node) && isQuoter(node.expression));
  };

  /** The carrier of a name or a call that holds text. `isApart`: an empty string would leave no word behind here. */
  textIn(node: ts.Expression, isApart = false): Carrier | undefined {
    const call = ts.isAwaitExpression(node) ? unwrap(node.expression) : node;
    if (ts.isCallExpression(call)) return this.resultOf(call, call !== node);
    const binding = ts.isIdentifier(node) ? bindingOf(node) : undefined;
    const carrier = binding && this.of(binding);
    if (carrier?.holds !== 'text' || carrier.kind === 'result') return undefined;
    const isOptional = isApart && carrier.kind === 'variable' && valuesOf(carrier.binding).some(mayBeBlank);
    return isOptional || this.holdsText(carrier) ? carrier : undefined;
  }

  /** The carrier of a name that holds the parts of a command. */
  partsIn(node: ts.Expression): Carrier | undefined {
    const binding = ts.isIdentifier(node) ? bindingOf(node) : undefined;
    const carrier = binding && this.of(binding);
    if (carrier?.holds !== 'parts') return undefined;
    return carrier.kind === 'variable' || this.holdsText(carrier) ? carrier : undefined;
  }

  /** Whether the list is one of pieces of a command, and not one of data. */
  isParts(expression: ts.Expression): boolean {
    const node = unwrap(expression);
    if (ts.isArrayLiteralExpression(node)) return true;
    if (ts.isConditionalExpression(node)) return this.isParts(node.whenTrue) && this.isParts(node.whenFalse);
    const method = methodCall(node);
    if (method?.name === 'map') return this.isMappedToText(method.call);
    const source = method?.name === 'concat' || method?.name === 'slice' ? method.receiver : filteredBy(node);
    return source ? this.isParts(source) : this.partsIn(node) !== undefined;
  }

  private isMappedToText({ arguments: [callback] }: ts.CallExpression): boolean {
    const result = callback && soleResultOf(callback);
    const given = result && isConjunction(unwrap(result)) ? (unwrap(result) as ts.BinaryExpression).right : result;
    return given ? this.isText(given) : callback !== undefined && isQuoter(callback);
  }

  private isJoinedText(call: ts.CallExpression): boolean {
    const [separator] = call.arguments;
    const list = methodCall(call)?.receiver;
    if (!list || !separator || !ts.isStringLiteralLike(separator)) return false;
    const isMapped = methodCall(unwrap(list))?.name === 'map';
    return (/^\s/.test(separator.text) || (separator.text === '' && isMapped)) && this.isParts(list);
  }

  private of(binding: Binding): Carrier | undefined {
    const { declaration, name, scope } = binding;
    const isFiltered = () => referencesTo(binding).some((use) => filteredBy(use.parent.parent) === use);
    if (this.known.has(declaration)) return this.known.get(declaration);
    if (ts.isParameter(declaration) && isFunction(scope)) {
      const holds = isList(binding, scope) ? 'parts' : 'text';
      return this.add({ kind: 'parameter', name, holds, isFiltered: isFiltered(), binding, declaration, fn: scope });
    }
    if (!ts.isVariableDeclaration(declaration) || !ts.isVariableStatement(declaration.parent.parent)) return undefined;
    const { initializer } = declaration;
    this.known.set(declaration, { kind: 'variable', name, holds: 'text', isFiltered: false, binding, declaration });
    const holds = initializer && this.isParts(initializer) ? 'parts' : 'text';
    return this.add({ kind: 'variable', name, holds, isFiltered: isFiltered(), binding, declaration });
  }

  private add(carrier: Carrier): Carrier {
    this.known.set(carrier.declaration, carrier);
    return carrier;
  }

  private resultOf(call: ts.CallExpression, isAwaited: boolean): Carrier | undefined {
    const fn = functionCalledBy(call.expression);
    if (!fn || fn.asteriskToken || quoteAddedBy(call.expression)) return undefined;
    if (!isAwaited && isAsync(fn)) return undefined;
    const name = nameOf(call.expression) ?? 'it';
    const carrier = cached(this.known, fn, (): Carrier => ({
      kind: 'result',
      name,
      holds: 'text',
      isFiltered: false,
      declaration: fn,
      fn,
    }));
    return this.holdsText(carrier) ? carrier : undefined;
  }

  private holdsText(carrier: Carrier): boolean {
    return cached(this.answers, carrier.declaration, () => {
      // What is made of itself alone holds no text.
      this.answers.set(carrier.declaration, false);
      if (carrier.kind === 'result') return returnedBy(carrier.fn).some((each) => each && this.isText(each));
      if (valuesOf(carrier.binding).some(this.isText)) return true;
      return carrier.kind === 'parameter' && (isCommandParameter(carrier.binding) || this.isGivenText(carrier));
    });
  }

  private isGivenText({ name, declaration, fn, holds }: Carrier & { kind: 'parameter' }): boolean {
    if (holds === 'text' && !namesCommand(name) && !/(flags|options|opts|extra)$/i.test(name)) return false;
    const at = parametersOf(fn).indexOf(declaration);
    const given = callersOf(fn).calls.flatMap((call) =>
      call.arguments.slice(at, declaration.dotDotDotToken ? undefined : at + 1),
    );
    return given.some((node) => (ts.isArrayLiteralExpression(node) ? node.elements : [node]).some(this.isText));
  }
}

/** Every expression that is assigned or added to a name. */
function valuesOf(binding: Binding): ts.Expression[] {
  const names = [binding.declaration.name, ...writesTo(binding)].filter((name) => name !== undefined);
  return names.flatMap((name) => {
    const { parent } = ts.isIdentifier(name) ? wrapped(name) : name;
    if (ts.isVariableDeclaration(parent) || ts.isParameter(parent)) return parent.initializer ?? [];
    return isAssignment(parent) ? (assignedValue(parent.left) ?? parent.right) : [];
  });
}

export function mayBeBlank(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (ts.isConditionalExpression(node)) return mayBeBlank(node.whenTrue) || mayBeBlank(node.whenFalse);
  return ts.isStringLiteralLike(node) && node.text === '';
}

/** A parameter is a list if it is joined or spread, or if it is handed on and its callers show that it is one. */
function isList(parameter: Binding, fn: FunctionNode): boolean {
  const uses = referencesTo(parameter).map((use) => ({ use, parent: wrapped(use).parent }));
  const isJoined = uses.some(
    ({ parent }) =>
      ts.isSpreadElement(parent) ||
      filteredBy(parent.parent) !== undefined ||
      (ts.isPropertyAccessExpression(parent) && parent.name.text === 'join'),
  );
  const [first] = uses;
  if (isJoined || !first || isSurelyList(first.use)) return first !== undefined;
  const at = parametersOf(fn).findIndex((each) => each === parameter.declaration);
  const isGivenList = ({ arguments: { [at]: given } }: ts.CallExpression) => given !== undefined && isSurelyList(given);
  return namesCommand(parameter.name) && callersOf(fn).calls.some(isGivenList);
}

/** Whether code that is not part of the command's own building also relies on what a variable holds. */
export function isShared(carrier: Carrier): boolean {
  if (carrier.kind !== 'variable') return false;
  return isExported(carrier.binding) || referencesTo(carrier.binding).length > 1;
}
