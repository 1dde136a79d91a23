import { ts } from 'ts-morph';
import { memoize } from '../collections.ts';
import { memoizeInSession } from '../host.ts';
import { definitionsOf } from '../flow/definitions.ts';
import {
  type Access,
  accessedName,
  assignedValue,
  dottedName,
  isAccess,
  literalText,
  propertyName,
  unwrap,
  walk,
} from '../syntax/nodes.ts';

/** One place where a file puts something in the place of a module, a member or a variable. */
export type StandIn =
  /** With `inside`, only for the module of that specifier. */
  | { kind: 'module'; specifier: string; inside?: string }
  /** Without `name`, any of the object's members. */
  | { kind: 'member'; owner: ts.Expression; name: string | undefined }
  /** A variable of a module that was loaded with rewire. */
  | { kind: 'variable'; name: string };

/** The last word of a function whose first argument names a module: Jest, Vitest, node:test, testdouble, mockery and others. */
const MOCKS_MODULE =
  /(^|\.)(mock|doMock|setMock|unstable_mockModule|module|replace|replaceEsm|replaceCjs|quibble|esm|registerMock|registerSubstitute|rewiremock|mock_?[rR]equire)$/;
/** The same for one whose first argument is an object, and whose second names a member. */
const MOCKS_MEMBER =
  /(^|\.)(spyOn|spy|stub|mock|method|getter|replace|replaceGetter|replaceProperty|defineProperty|mockFunction|mockOther|wrap)$/;
const SETS_VARIABLE = /\.(__set__|__with__|__Rewire__)$/;

export const standInsOf = memoizeInSession((file: ts.SourceFile): StandIn[] =>
  placesIn(file).flatMap((node) => (ts.isCallExpression(node) ? standInsOfCall(node) : standInsOfAssignment(node))),
);

const placesIn = memoize((file: ts.SourceFile) => {
  const places: (ts.CallExpression | Access)[] = [];
  walk(file, (node) => {
    if (ts.isCallExpression(node) || (isAccess(node) && assignedValue(node))) places.push(node);
    return true;
  });
  return places;
});

function standInsOfCall(call: ts.CallExpression): StandIn[] {
  const callee = unwrap(call.expression);
  const name = dottedName(callee) ?? (isAccess(callee) ? `.${accessedName(callee)}` : '');
  const [first, second, third] = call.arguments;
  if (!first) return [];
  if (SETS_VARIABLE.test(name))
    return [literalText(first) ?? keysOf(first)].flat().map((variable) => ({ kind: 'variable', name: variable }));
  if (name === 'Object.assign')
    return second ? keysOf(second).map((key) => ({ kind: 'member', owner: first, name: key })) : [];
  const mayBeMocker = MOCKS_MODULE.test(name) || namesMocker(call.getSourceFile());
  const takesStandIns = [second, third].some((each) => each && mayBeObject(unwrap(each)));
  if (!mayBeMocker && !takesStandIns && !MOCKS_MEMBER.test(name)) return [];
  const specifier = specifierIn(first);
  if (specifier === undefined)
    return MOCKS_MEMBER.test(name) ? [{ kind: 'member', owner: first, name: literalText(second) }] : [];
  // proxyquire, esmock, tap and their kin load one module, and take its stand-ins by name.
  const isEverywhere = second?.getText().includes('lobal') ?? false;
  const isMocker =
    MOCKS_MODULE.test(name) ||
    (mayBeMocker &&
      definitionsOf(callee).externals.some((each) => /mock|quibble/.test(each) && !each.startsWith('esmock')));
  return [
    ...(isMocker ? [{ kind: 'module', specifier } as const] : []),
    ...(second ? keysOf(second) : []).map((key): StandIn => ({
      kind: 'module',
      specifier: key,
      ...(isEverywhere ? {} : { inside: specifier }),
    })),
    ...(third ? keysOf(third) : []).map((key): StandIn => ({ kind: 'module', specifier: key })),
  ];
}

const namesMocker = memoize(({ text }: ts.SourceFile) => /mock|quibble/i.test(text));

function mayBeObject(node: ts.Node): boolean {
  return ts.isIdentifier(node) || ts.isObjectLiteralExpression(node);
}

function standInsOfAssignment(target: Access): StandIn[] {
  const owner = dottedName(target.expression);
  if (ts.isElementAccessExpression(target) && /\._?cache$/.test(owner ?? '')) {
    const specifier = specifierIn(target.argumentExpression);
    return specifier === undefined ? [] : [{ kind: 'module', specifier }];
  }
  if (!/(\._load|\.prototype\.require)$/.test(dottedName(target) ?? ''))
    return owner?.startsWith('this') ? [] : [{ kind: 'member', owner: target.expression, name: accessedName(target) }];
  // A loader of the file's own may answer for any module that it names.
  const named: StandIn[] = [];
  walk(
    target.parent,
    (node) => void (ts.isStringLiteralLike(node) && named.push({ kind: 'module', specifier: node.text })),
  );
  return named;
}

/** `'x'`, `import('x')`, `require.resolve('x')`, or a constant that holds one. */
function specifierIn(expression: ts.Expression): string | undefined {
  const given = unwrap(expression);
  const [node = given] = ts.isIdentifier(given) ? definitionsOf(given).nodes : [];
  if (!ts.isCallExpression(node)) return ts.isStringLiteralLike(node) ? node.text : undefined;
  const names =
    node.expression.kind === ts.SyntaxKind.ImportKeyword || /\.(resolve|join)$/.test(dottedName(node.expression) ?? '');
  return names ? literalText(node.arguments.at(-1)) : undefined;
}

/** With those of an object under `requires`, as sandboxed-module takes them. */
function keysOf(expression: ts.Expression): string[] {
  const given = unwrap(expression);
  const objects = (ts.isIdentifier(given) ? definitionsOf(given).nodes : [given]).filter(ts.isObjectLiteralExpression);
  return objects.flatMap(({ properties }) =>
    properties.flatMap((entry) => {
      const key = propertyName(entry.name);
      return key === 'requires' && ts.isPropertyAssignment(entry) ? keysOf(entry.initializer) : (key ?? []);
    }),
  );
}
