import {
  build,
  childrenOf,
  everythingIn,
  importsIn,
  RUNTIME,
  type Code,
  type Expression,
  type Statement,
} from '@debash/translate';
import { helperArguments, isLiteral } from '../lower/inert.ts';
import { PROCESS } from '../lower/text.ts';
import { countIn, mapCode } from './tree.ts';

const { global, method } = build;

/** Helpers that run the program's own code in a subshell, and those that can give it other streams. */
const SUBSHELLS = ['subshell', 'captured', 'printedIn'];
const REDIRECTS = [...SUBSHELLS, 'redirect', 'redirected', 'tryCommand'];

/** Helpers after which what is printed may be of any size, although no program has been started. */
const UNBOUNDED = [
  'print',
  'contentsOf',
  'readFileSync',
  'remainingInput',
  'readLine',
  'readFields',
  'sprintf',
  'unescaped',
];

/** Node's own calls in place of the runtime's, wherever nothing in the program can tell them apart. */
export function withPlainNode(statements: Statement[]): Statement[] {
  const used = new Set(importsIn(statements).map(({ name }) => name));
  const uses = (names: readonly string[]) => names.some((name) => used.has(name));
  const keepsConsole = !uses([...REDIRECTS, ...UNBOUNDED, 'printError']) && !printsRepeatedly(statements);
  const moves = everythingIn(statements).flatMap((code) => helperArguments(code, 'cd')?.slice(0, 1) ?? []);
  const readsOldFolder = everythingIn(statements).some((code) => code.kind === 'member' && code.name === 'OLDPWD');
  const isPhysical =
    !readsOldFolder &&
    !uses(['pushd', 'cdBack']) &&
    moves.every((folder) => isPlainFolder(folder, used.has('pwd'), moves.length));
  const plain: Record<string, ((args: Expression[]) => Expression) | false> = {
    exit: !uses(SUBSHELLS) && ((args) => method(PROCESS, 'exit', ...args)),
    echo: keepsConsole && ((args) => method(global('console'), 'log', ...args)),
    echoError: keepsConsole && ((args) => method(global('console'), 'error', ...args)),
    cd: isPhysical && ((args) => method(PROCESS, 'chdir', ...args)),
    pwd: isPhysical && moves.length > 0 && moves.every(isOwnFolder) && (() => method(PROCESS, 'cwd')),
  };
  return mapCode(statements, (code) => {
    const isHelper = code.kind === 'call' && code.callee.kind === 'import' && code.callee.module === RUNTIME;
    const change = isHelper && code.callee.kind === 'import' && plain[code.callee.name];
    return change ? change(code.args) : code;
  });
}

function isOwnFolder(folder: Expression): boolean {
  return everythingIn(folder).some((code) => code.kind === 'global' && code.name === 'import.meta');
}

/** Whether entering it by its real path comes to the same as by the path that the script gives. */
function isPlainFolder(folder: Expression, showsPath: boolean, count: number): boolean {
  if (isOwnFolder(folder)) return true;
  const pieces = folder.kind === 'literal' ? [String(folder.value)] : folder.kind === 'template' ? folder.parts : [];
  const mayClimb = pieces.some((piece) => (typeof piece === 'string' ? piece.includes('..') : count > 1));
  return !showsPath && !mayClimb && pieces.length > 0 && !isLiteral(folder, '');
}

/** `console.log` queues what a pipe has no room for, and `process.exit` drops the queue. */
function printsRepeatedly(statements: Statement[]): boolean {
  const prints = (code: Code) => everythingIn(code).some((each) => helperArguments(each, 'echo', 'echoError'));
  const functions = statements.filter((each) => each.kind === 'function');
  const isLong = (code: Code): boolean => {
    const repeats =
      code.kind === 'while' ||
      code.kind === 'for' ||
      (code.kind === 'for-of' && (code.list.kind !== 'array' || code.list.items.some(({ kind }) => kind === 'spread')));
    const recurses = code.kind === 'function' && countIn(code.body, code.name) > 0;
    return repeats || recurses
      ? prints(code) || functions.some((each) => countIn(code, each.name) > 0 && functions.some(prints))
      : childrenOf(code).some(isLong);
  };
  return statements.some(isLong);
}
