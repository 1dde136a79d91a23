import type { ts } from 'ts-morph';
import { cached } from '../collections.ts';
import { hostOf } from '../host.ts';
import { LIMITS } from '../limits.ts';
import { indexOf } from '../reach/importers.ts';
import { contains, dottedName, type FunctionNode } from '../syntax/nodes.ts';
import { doubted, type Invocation, isFunctionLayer, isNestedInItself, keyOf, methodOn, type Trail } from './trail.ts';

/** Where a value has got to. */
export type Place =
  /** `value`: an expression gives it. `target`: it is assigned to one. */
  | { at: 'value' | 'target'; node: ts.Expression }
  | { at: 'name'; node: ts.BindingName }
  /** It is a function or a class, as written. */
  | { at: 'declaration'; node: FunctionNode | ts.ClassLikeDeclaration }
  /** It is what `this` stands for at the node. */
  | { at: 'this'; node: ts.Node }
  /** It is an instance of a class, or of a function that is used as one. */
  | { at: 'instance'; node: ts.Node }
  | { at: 'throw'; node: ts.Node }
  | { at: 'return'; node: FunctionNode }
  /** It is handed to whatever `node` is. Without `call`, a library does so. */
  | { at: 'argument'; node: ts.Expression; index: number; call?: Invocation; key?: string | undefined }
  /** It is the file's `module.exports`, or its namespace. */
  | { at: 'module'; node: ts.SourceFile }
  /** It is a method whose object got out of sight, and so may be any property of that name. */
  | { at: 'namesake'; node: FunctionNode; name: string };

/**
 * Why a value could not be followed further. `passed`: it is handed to code that is out of sight, or kept where it
 * cannot be found again. `computed`: a name that is made at run time may reach it. `uncalled`: it comes out of a function
 * of which no call was found.
 */
type Loss = 'published' | 'passed' | 'computed' | 'overridden' | 'uncalled' | 'limit';

type Event =
  /** `node` is the property access or the binding element. `inspected` is a read from the promise that carries it. */
  | { kind: 'read' | 'inspected'; field: string }
  /** `kept`: it is given a name or returned. `converted`: `node` is a string made of it. */
  | { kind: 'kept' | 'tested' | 'converted' | 'computed-with' }
  /** `node` is the comparison or the `switch`. */
  | { kind: 'compared'; others: readonly ts.Expression[] }
  /** It is an argument of a function that is not the project's, or assigned to such a property. */
  | { kind: 'handed'; to: string; call: Invocation | undefined }
  /** `node` is the block or the handler that takes it. */
  | { kind: 'caught' }
  /** For the promise that carries it. */
  | { kind: 'awaited' | 'dropped' }
  /** `node` is the call. `args` are absent where they cannot be told. */
  | { kind: 'called'; args: readonly ts.Expression[] | undefined; items?: ts.Expression }
  | { kind: 'lost'; why: Loss };

export type Use = Event & { node: ts.Node; trail: Trail };

/** Which other files are read: none, those whose text has the name that is sought, or every importer. */
export type Reach = 'file' | 'mentions' | 'project';

/** All that happens to one value. It ignores the order of statements, so it may list too much but never too little. */
export class Trace {
  readonly uses: Use[] = [];
  readonly pending: { place: Place; trail: Trail }[] = [];
  /** The functions that the value comes out of, and whether a call of each was met. */
  readonly functions = new Map<FunctionNode, { isCalled: boolean; trail: Trail }>();
  readonly reach: Reach;
  private steps = 0;
  private readonly home: ts.SourceFile;
  private readonly taken = new Map<ts.Node, Set<string>>();

  constructor(home: ts.SourceFile, reach: Reach) {
    this.home = home;
    this.reach = reach;
  }

  /** Queues a step, once, so that cycles end and long chains need no stack. */
  go(place: Place, trail: Trail): void {
    const detail = place.at === 'argument' ? `${place.index},${place.key},${place.call?.pos}` : '';
    const key = `${place.at === 'namesake' ? place.name : place.at}${detail}${keyOf(trail)}`;
    const taken = cached(this.taken, place.node, () => new Set<string>());
    if (taken.has(key)) return;
    taken.add(key);
    const [outer] = trail.layers;
    if (place.at === 'declaration' && isFunctionLayer(outer))
      cached(this.functions, outer.fn, () => ({ isCalled: false, trail }));
    // The certain callers of a function are all wanted, however many: those steps grow only with the code that names it.
    const isFree = this.reach === 'project' && !trail.doubtful;
    const limit = this.reach === 'mentions' ? LIMITS.flowSteps : LIMITS.flowSteps / 8;
    if (!isFree && ++this.steps > limit) {
      if (this.steps - 1 <= limit) this.note({ kind: 'lost', why: 'limit' }, place.node, trail);
    } else if (isFarFromMethod(place, trail)) this.lose('passed', place.node, trail);
    else if (trail.layers.length > LIMITS.layers || isNestedInItself(trail) || taken.size > TRAIL_LIMIT)
      this.note({ kind: 'lost', why: taken.size > TRAIL_LIMIT ? 'limit' : 'passed' }, place.node, trail);
    else this.pending.push({ place, trail });
  }

  value(node: ts.Expression, trail: Trail): void {
    this.go({ at: 'value', node }, trail);
  }

  /** Whether it is the value itself that an assignment puts there. */
  wasAssignedTo(target: ts.Expression): boolean {
    return [...(this.taken.get(target) ?? [])].some((key) => key.startsWith('target'));
  }

  markCalled(fn: FunctionNode): void {
    const entry = this.functions.get(fn);
    if (entry) entry.isCalled = true;
  }

  note(event: Event, node: ts.Node, trail: Trail): void {
    this.uses.push({ ...event, node, trail });
  }

  /** Notes what is done to the value itself. What is done to an object around it does not count. */
  noteIfBare(event: Event, node: ts.Node, trail: Trail): void {
    if (trail.layers.length === 0) this.note(event, node, trail);
  }

  lose(why: Loss, node: ts.Node, trail: Trail): void {
    this.note({ kind: 'lost', why }, node, trail);
    const method = methodOn(trail);
    if (method)
      this.go({ at: 'namesake', node: method.fn, name: method.name }, doubted({ ...method.trail, entries: [] }));
  }

  /** The file of `place`, and the others that have a text. Where many do, only its importers. */
  filesWith(text: string | RegExp, place: ts.Node): ts.SourceFile[] {
    const own = place.getSourceFile();
    if (this.reach === 'file') return [own];
    const index = indexOf(own);
    // A bundle has most names, and is not worth parsing unless it is loaded with the file.
    const isBundle = (path: string) =>
      (index.texts.get(path)?.length ?? 0) > BUNDLE_SIZE && !index.sharesProcess(path, own.fileName);
    const all = index.filesWith(text).filter((path) => path !== own.fileName && !isBundle(path));
    const isNear = (path: string) => index.importersOf(own.fileName).includes(path);
    const paths = all.length > LIMITS.namesakeFiles ? all.filter(isNear).slice(0, LIMITS.namesakeFiles) : all;
    return [own, ...paths.flatMap((path) => this.load(path) ?? [])];
  }

  /** The file in which the question was asked may be newer than the one on the disk. */
  load(path: string): ts.SourceFile | undefined {
    if (path === this.home.fileName) return this.home;
    return this.reach === 'file' ? undefined : hostOf(this.home).load(path);
  }
}

/** An object that is handed on, or kept deep inside others, gets almost everywhere. Its method's name is the shorter way. */
function isFarFromMethod(place: Place, trail: Trail): boolean {
  const at = trail.layers.findIndex(isFunctionLayer);
  const owners = trail.layers.slice(0, at).filter(({ kind }) => kind === 'property' || kind === 'item');
  const isHandedOn = place.at === 'argument' && place.call !== undefined && !isWrittenIn(place.call, trail);
  return (
    methodOn(trail) !== undefined &&
    (owners.length > OWNER_LIMIT || (isHandedOn && !KEEPS_OBJECT.test(dottedName(place.node as ts.Expression) ?? '')))
  );
}

/** As in `retry({ attempt() {} })`. */
function isWrittenIn(call: Invocation, trail: Trail): boolean {
  const fn = methodOn(trail)?.fn;
  return fn !== undefined && fn.getSourceFile() === call.getSourceFile() && contains(call, fn);
}

const BUNDLE_SIZE = 100_000;
const OWNER_LIMIT = 2;
/** Ways by which one place is reached. */
const TRAIL_LIMIT = 48;
const KEEPS_OBJECT = /^(Object\.(freeze|assign)|[\w.]*(importStar|importDefault|toESM|interop\w+)\d*)$/;
