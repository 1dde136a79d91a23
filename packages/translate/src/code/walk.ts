import type { Expression, Import, Pattern, Statement } from './syntax.ts';

export type Code = Expression | Statement;

export function childrenOf(code: Code): Code[] {
  switch (code.kind) {
    case 'template':
      return code.parts.filter((part) => typeof part !== 'string');
    case 'array':
      return code.items;
    case 'object':
      return code.entries.map((entry) => ('spread' in entry ? entry.spread : entry.value));
    case 'member':
      return [code.object];
    case 'index':
      return [code.object, code.index];
    case 'call':
    case 'new':
      return [code.callee, ...code.args];
    case 'arrow':
    case 'block':
      return [code.body].flat();
    case 'binary':
      return [code.left, code.right];
    case 'assign':
      return [code.target, code.value];
    case 'conditional':
      return [code.test, code.yes, code.no];
    case 'if':
      return [code.test, ...code.yes, ...code.no];
    case 'for-of':
      return [code.list, ...code.body];
    case 'for':
      return [...[code.start, code.test, code.step].filter((each) => each !== undefined), ...code.body];
    case 'while':
      return [code.test, ...code.body];
    case 'switch':
      return [code.value, ...code.cases.flatMap(({ tests, body }) => [...tests, ...body])];
    case 'try':
      return [...code.body, ...(code.caught?.body ?? []), ...(code.always ?? [])];
    case 'function':
      return [...code.parameters.flatMap(({ fallback }) => fallback ?? []), ...code.body];
    case 'update':
      return [code.target];
    case 'let':
    case 'return':
      return code.value ? [code.value] : [];
    case 'spread':
    case 'unary':
    case 'await':
    case 'expression':
    case 'const':
    case 'throw':
      return [code.value];
    default:
      return [];
  }
}

/** The code and all that is inside it, in the order written. */
export function everythingIn(code: Code | readonly Code[]): Code[] {
  const all: Code[] = [];
  const add = (each: Code): void => {
    all.push(each);
    childrenOf(each).forEach(add);
  };
  listOf(code).forEach(add);
  return all;
}

function listOf(code: Code | readonly Code[]): readonly Code[] {
  return 'kind' in code ? [code] : code;
}

export function importsIn(code: Code | readonly Code[]): Import[] {
  const all = everythingIn(code).filter((each) => each.kind === 'import');
  return [...new Map(all.map((each) => [`${each.module} ${each.name} ${each.promisified}`, each])).values()];
}

/** Whether it holds an `await` that is not inside a function of its own. */
export function awaits(code: Code | readonly Code[]): boolean {
  const isFunction = ({ kind }: Code) => kind === 'arrow' || kind === 'function';
  return listOf(code).some((each) => each.kind === 'await' || (!isFunction(each) && awaits(childrenOf(each))));
}

export function namesDeclaredBy(code: Code): string[] {
  if (code.kind === 'arrow') return code.parameters.flatMap(namesIn);
  if (code.kind === 'function') return [code.name, ...code.parameters.map(({ name }) => name)];
  if (code.kind === 'try') return code.caught?.name === undefined ? [] : [code.caught.name];
  if (code.kind === 'for-of' && code.binding === 'outer') return [];
  return code.kind === 'const' || code.kind === 'let' || code.kind === 'for-of' ? namesIn(code.target) : [];
}

function namesIn(pattern: Pattern): string[] {
  if (typeof pattern === 'string') return [pattern];
  return 'items' in pattern ? pattern.items : pattern.keys;
}
