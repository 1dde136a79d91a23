import { ts } from 'ts-morph';
import { cached, memoize } from '../collections.ts';
import { hostOf, sessionStore } from '../host.ts';
import { indexOf } from '../reach/importers.ts';
import { inventoryOf } from '../syntax/inventory.ts';
import {
  type Access,
  assignedValue,
  contains,
  dottedName,
  enclosingFunction,
  hasModifier,
  isSameNode,
  isWritten,
  propertyName,
} from '../syntax/nodes.ts';
import { returnedValues } from './call-results.ts';
import { overwritesItself } from './object-changes.ts';
import { parameterValues } from './parameter-values.ts';
import { heldBy, limited, OPEN_FIELD, type Search, source, UNSEEN, type Value } from './value.ts';

const { SyntaxKind } = ts;

/** A method or field of the instances of a class, or of a function that is used as a class. */
export function instanceMembers(owner: ts.Node, name: string, search: Search): Value[] {
  return limited(search, [UNSEEN], () => {
    const declared = ts.isClassLike(owner) ? declaredMembers(owner, name, false) : [];
    const accesses = inventoryOf(owner.getSourceFile()).accesses.get(name) ?? [];
    const writes = writtenAmong(accesses);
    const values = [
      ...declared.flatMap((member) => memberValues(member, search)),
      ...writes.filter((write) => isOwnWrite(write, owner)).map(writtenValue),
      ...prototypeMembers(owner, name, search),
    ].map((value) => heldBy(value, [{ uses: accesses, path: [] }]));
    if (values.length === 0) {
      const inherited = baseClasses(owner, search).flatMap((base) => instanceMembers(base, name, search));
      return inherited.length > 0 ? inherited : [UNSEEN];
    }
    if (!search.forCallee && declared.some(ts.isFunctionLike)) values.push(...overridesOf(owner, name, search));
    const foreign = !search.forCallee && (overwritesItself(owner) || writes.some((write) => !isOwnWrite(write, owner)));
    if (foreign) return [...values, UNSEEN];
    const isSetLater = declared.some(lacksInitializer) && !writes.some(isInConstructor);
    return declared.some(isPrivate) && (search.forCallee || !isSetLater) ? values : [...values, OPEN_FIELD];
  });
}

const overrides = sessionStore(() => new WeakMap<ts.Node, Map<string, ts.NamedDeclaration[]>>());

/** What subclasses, in any file, have in a method's place. */
function overridesOf(owner: ts.Node, name: string, search: Search): Value[] {
  const byName = cached(overrides(owner), owner, () => new Map<string, ts.NamedDeclaration[]>());
  const members = cached(byName, name, () => {
    const own = owner.getSourceFile();
    const paths = indexOf(own)
      .extending(own.fileName, nameOf(owner))
      .filter((path) => indexOf(own).texts.get(path)?.includes(name));
    const classes = [own, ...paths.flatMap((path) => hostOf(own).load(path) ?? [])].flatMap(
      (file) => inventoryOf(file).classes,
    );
    return classes.flatMap((each) => {
      const declared = each.heritageClauses && each !== owner ? declaredMembers(each, name, false) : [];
      return declared.length > 0 && descendsFrom(each, owner, search.another({ forCallee: true, inAnyFile: true }))
        ? declared
        : [];
    });
  });
  return members.flatMap((member) => memberValues(member, search));
}

function descendsFrom(subclass: ts.Node, ancestor: ts.Node, search: Search): boolean {
  const isAncestor = (base: ts.Node) => isSameNode(base, ancestor) || descendsFrom(base, ancestor, search);
  return limited(search, false, () => baseClasses(subclass, search).some(isAncestor));
}

/** A static member. */
export function classMembers(owner: ts.ClassLikeDeclaration, name: string, search: Search): Value[] {
  const values = declaredMembers(owner, name, true).flatMap((member) => memberValues(member, search));
  if (values.length > 0) return values;
  return baseClasses(owner, search).flatMap((base) => search.membersOf(source(base), name));
}

export function baseClasses(owner: ts.Node, search: Search): ts.Node[] {
  const clauses = ts.isClassLike(owner) ? (owner.heritageClauses ?? []) : [];
  const base = clauses.find(({ token }) => token === SyntaxKind.ExtendsKeyword)?.types[0];
  if (!base) return [];
  return search.resolveWhole(source(base.expression)).flatMap((value) => (value.kind === 'source' ? [value.node] : []));
}

/** Members of that name, with the parameters of the constructor that declare a field. */
function declaredMembers(owner: ts.ClassLikeDeclaration, name: string, isStatic: boolean): ts.NamedDeclaration[] {
  return owner.members
    .flatMap((member): ts.NamedDeclaration[] => {
      if (!ts.isConstructorDeclaration(member)) return [member];
      return member.parameters.filter((parameter) => ts.isParameterPropertyDeclaration(parameter, member));
    })
    .filter(
      (member) => propertyName(member.name) === name && hasModifier(member, SyntaxKind.StaticKeyword) === isStatic,
    );
}

function memberValues(member: ts.NamedDeclaration, search: Search): Value[] {
  if (ts.isMethodDeclaration(member)) return member.body ? [source(member)] : [];
  if (ts.isGetAccessor(member)) return returnedValues({ fn: member, args: [], outer: undefined });
  if (ts.isParameter(member)) return parameterValues(member, undefined, search, undefined);
  return ts.isPropertyDeclaration(member) && member.initializer ? [source(member.initializer)] : [];
}

function prototypeMembers(owner: ts.Node, name: string, search: Search): Value[] {
  const prototypes = writtenAmong(inventoryOf(owner.getSourceFile()).accesses.get('prototype') ?? []);
  return prototypes
    .filter((prototype) => dottedName(prototype.expression) === nameOf(owner))
    .flatMap((prototype) => search.membersOf(writtenValue(prototype), name))
    .filter((value) => value.kind === 'source');
}

const writtenAmong = memoize((accesses: Access[]) => accesses.filter(isWritten));

function writtenValue(access: Access): Value {
  const value = assignedValue(access);
  return value ? source(value) : UNSEEN;
}

function isOwnWrite(access: Access, owner: ts.Node): boolean {
  const receiver = dottedName(access.expression);
  if (receiver === 'this' || receiver === 'self') return contains(owner, access);
  return receiver === `${nameOf(owner)}.prototype`;
}

function nameOf(owner: ts.Node): string | undefined {
  return propertyName(ts.getNameOfDeclaration(owner as ts.Declaration));
}

function lacksInitializer(member: ts.NamedDeclaration): boolean {
  return ts.isPropertyDeclaration(member) && !member.initializer;
}

function isInConstructor(write: Access): boolean {
  return enclosingFunction(write)?.kind === SyntaxKind.Constructor;
}

function isPrivate(member: ts.NamedDeclaration): boolean {
  return (
    hasModifier(member, SyntaxKind.PrivateKeyword) || (member.name !== undefined && ts.isPrivateIdentifier(member.name))
  );
}
