import { plainText, type List, type Parameter, type Word, type WordPart } from '@debash/shell';
import { callOf, flagsOf, literalText, pipelinesOf, soleCommand, solePart, solePipeline } from './commands.ts';

/** A folder that a script finds from its own path. */
export interface OwnFolder {
  /** `$0` or `$BASH_SOURCE`. */
  from: Parameter;
  /** What follows the folder of that file, such as `/..`. */
  rest: string;
  /** Whether the text is an absolute path, and not just the path as it was typed. */
  isResolved: boolean;
}

export function isOwnPath(part: WordPart | undefined): part is Parameter {
  return part?.kind === 'parameter' && (part.name === '0' || part.name === 'BASH_SOURCE');
}

/** Reads `$(dirname "$0")/..` and its kin. */
export function ownFolderOf({ parts: [first, ...others], span }: Word): OwnFolder | undefined {
  const rest = literalText({ parts: others, span });
  const folder = first && rest !== undefined && /^(\/[^*?[]*)?$/.test(rest) ? ownFolderOfPart(first) : undefined;
  return folder && { ...folder, rest: folder.rest + rest };
}

export function ownFolderOfPart(part: WordPart): OwnFolder | undefined {
  if (isOwnPath(part) && part.operator === '%' && part.operand && literalText(part.operand) === '/*') {
    return { from: part, rest: '', isResolved: false };
  }
  if (part.kind !== 'substitution') return undefined;
  const entered = enteredBy(part.body);
  const inner = entered ?? operandOf(part.body, 'realpath', 'readlink');
  const resolved = inner && ownFolderOf(inner);
  if (resolved) return { ...resolved, isResolved: true };
  const file = operandOf(part.body, 'dirname');
  const only = file && solePart(file);
  if (isWholeOwnPath(only)) return { from: only, rest: '', isResolved: false };
  const real = only?.kind === 'substitution' ? operandOf(only.body, 'realpath', 'readlink') : undefined;
  const own = real && solePart(real);
  return isWholeOwnPath(own) ? { from: own, rest: '', isResolved: true } : undefined;
}

function isWholeOwnPath(part: WordPart | undefined): part is Parameter {
  return isOwnPath(part) && (part.operator === undefined || part.operator === ':-');
}

/** The one operand of a list that is only a call of one of these programs. */
export function operandOf(list: List, ...names: string[]): Word | undefined {
  const command = soleCommand(solePipeline(list));
  const call = command && callOf(command);
  if (!call?.name || !names.includes(call.name)) return undefined;
  const { flags, operands } = flagsOf(call.args);
  const hasPlainFlags =
    call.name === 'readlink' ? flags.size === 1 && (flags.has('f') || flags.has('e')) : flags.size === 0;
  return hasPlainFlags && operands.length === 1 ? operands[0] : undefined;
}

/** The folder of `cd folder && pwd`. */
export function enteredBy(list: List): Word | undefined {
  const commands = pipelinesOf(list).map(soleCommand);
  const [enter, show] = commands.map((command) => command && callOf(command));
  const isJoined = list.statements.every(({ rest }) => rest.every(({ operator }) => operator === '&&'));
  if (commands.length !== 2 || !isJoined || enter?.name !== 'cd' || show?.name !== 'pwd') return undefined;
  const [folder, ...others] = flagsOf(enter.args).operands;
  return others.length === 0 && folder && plainText(folder) !== '-' ? folder : undefined;
}
