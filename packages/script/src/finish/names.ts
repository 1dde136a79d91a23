import { everythingIn, freeName, importsIn, type Code, type Statement } from '@debash/translate';
import { mapCode, mentionsIn } from './tree.ts';

const RESERVED = new Set(
  (
    'arguments await break case catch class const continue debugger default delete do else enum eval export extends false finally for function if ' +
    'implements import in instanceof interface let new null package private protected public return static super switch this throw true try typeof ' +
    'undefined var void while with yield process console require module exports Buffer Number String Boolean Object Array Map Set Math BigInt NaN ' +
    'Infinity JSON Date Error RegExp Atomics Int32Array SharedArrayBuffer  Promise Symbol async'
  ).split(' '),
);

const SPECIAL: Readonly<Record<string, string>> = { '@': 'args', '!': 'lastJob' };

/** A name in capitals stays; `snake_case` and `kebab-case` become `camelCase`. */
function spellingOf(id: string): string {
  const stem = id.slice(0, id.lastIndexOf('#')).replace(/__\d+$/, '');
  if (Object.hasOwn(SPECIAL, stem)) return SPECIAL[stem] ?? stem;
  const isMixed = /[a-z]/.test(stem);
  const joined = isMixed
    ? stem.replace(/(?<=[A-Za-z\d])[^A-Za-z\d]+([A-Za-z\d])/g, (_, next: string) => next.toUpperCase())
    : stem;
  return joined.replace(/\W/g, '_').replace(/^(?=\d|$)/, '_');
}

function declaredBy(code: Code): string[] {
  if (code.kind === 'function') return code.parameters.map(({ name }) => name);
  const patterns =
    code.kind === 'arrow'
      ? code.parameters
      : 'target' in code && code.kind !== 'assign' && code.kind !== 'update'
        ? [code.target]
        : [];
  const names = patterns.flatMap((pattern) =>
    typeof pattern === 'string' ? pattern : 'items' in pattern ? pattern.items : pattern.keys,
  );
  return [...names, ...('label' in code && code.label !== undefined ? [code.label] : [])];
}

/** Gives each variable, function and label the best name that is free where it is in sight. */
export function withFinalNames(statements: Statement[]): { statements: Statement[]; importNames: Map<string, string> } {
  const all = everythingIn(statements);
  const importNames = new Map<string, string>();
  for (const { module, name } of importsIn(statements))
    importNames.set(
      `${module} ${name}`,
      freeName(name, (each) => [...importNames.values()].includes(each)),
    );
  // The parameters of the tools' own callbacks keep their names, so a variable that one of them reads must have another.
  const shadowed = new Map<string, Set<string>>();
  for (const code of all.filter(({ kind }) => kind === 'arrow')) {
    const own = everythingIn(code)
      .flatMap(declaredBy)
      .filter((name) => !name.includes('#'));
    for (const id of own.length > 0 ? mentionsIn(code).keys() : [])
      shadowed.set(id, new Set([...(shadowed.get(id) ?? []), ...own]));
  }
  const finals = new Map<string, string>();
  const choose = (ids: readonly string[], taken: Set<string>) => {
    const isOfScript = (id: string) => !/#(t\d+|last|settings)$|^@/.test(id);
    for (const id of [...ids.filter(isOfScript), ...ids.filter((each) => !isOfScript(each))]) {
      if (finals.has(id) || !id.includes('#')) continue;
      const isTaken = (name: string) => taken.has(name) || RESERVED.has(name) || (shadowed.get(id)?.has(name) ?? false);
      const spelling = id.startsWith('@') && isTaken('args') ? 'argv' : spellingOf(id);
      const isImported = RESERVED.has(spelling) || [...importNames.values()].includes(spelling);
      const name = freeName(isImported ? `${spelling}${functionIds.has(id) ? 'Step' : 'Value'}` : spelling, isTaken);
      finals.set(id, name);
      taken.add(name);
    }
  };
  const functionIds = new Set(all.flatMap((code) => (code.kind === 'function' ? code.name : [])));
  const global = new Set(importNames.values());
  const isPlace = (statement: Statement) => statement.kind !== 'const' && statement.kind !== 'let';
  choose([...functionIds, ...statements.filter((each) => !isPlace(each)).flatMap(declaredBy)], global);
  for (const statement of statements) {
    const ids = everythingIn(statement).flatMap(declaredBy);
    // A function may hide a name of the top level that it has no use for.
    const inSight =
      statement.kind === 'function'
        ? [...importNames.values(), ...[...mentionsIn(statement).keys()].flatMap((id) => finals.get(id) ?? [])]
        : global;
    choose(ids, new Set([...inSight, ...ids.flatMap((id) => finals.get(id) ?? [])]));
  }
  return { statements: mapCode(statements, (code) => renamed(code, (id) => finals.get(id) ?? id)), importNames };
}

function renamed(code: Code, nameOf: (id: string) => string): Code {
  const labelled = 'label' in code && code.label !== undefined ? { ...code, label: nameOf(code.label) } : code;
  switch (labelled.kind) {
    case 'local':
      return { ...labelled, name: nameOf(labelled.name) };
    case 'function':
      return {
        ...labelled,
        name: nameOf(labelled.name),
        parameters: labelled.parameters.map((each) => ({ ...each, name: nameOf(each.name) })),
      };
    case 'arrow':
      return {
        ...labelled,
        parameters: labelled.parameters.map((each) => (typeof each === 'string' ? nameOf(each) : each)),
      };
    case 'const':
    case 'let':
    case 'for-of': {
      const { target } = labelled;
      return {
        ...labelled,
        target:
          typeof target === 'string'
            ? nameOf(target)
            : 'items' in target
              ? { items: target.items.map(nameOf) }
              : target,
      };
    }
    default:
      return labelled;
  }
}
