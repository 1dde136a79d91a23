import { dirname, isAbsolute, resolve } from 'node:path';
import { plainText, type Word, type WordPart } from '@debash/shell';
import { soleCommand, solePipeline } from '../source/commands.ts';
import { enteredBy, isOwnPath, operandOf, ownFolderOfPart } from '../source/own-folder.ts';
import { ifsOf, slotOf, type Tracer } from './tracer.ts';

/** The word's text as far as it can be told without running anything, for finding the files that a script sources. */
export function knownText({ parts }: Word, tracer: Tracer): string | undefined {
  const texts = parts.map((part) => knownPart(part, tracer));
  return texts.includes(undefined) ? undefined : texts.join('');
}

/** The absolute path that a word means in the current folder. */
export function knownPath(word: Word, tracer: Tracer): string | undefined {
  const [text, folder] = [knownText(word, tracer), currentFolder(tracer)];
  if (text === undefined) return undefined;
  return isAbsolute(text) ? resolve(text) : folder && resolve(folder, text);
}

function currentFolder({ now: { state } }: Tracer): string | undefined {
  return state.folder === 'start' ? undefined : state.folder.path;
}

function knownPart(part: WordPart, tracer: Tracer): string | undefined {
  if (part.kind === 'literal') return part.text;
  const pathOf = (from: WordPart & { name: string }) =>
    ((from.name !== '0' && tracer.sources.fileAt(from.span)) || tracer.script).path;
  const own = ownFolderOfPart(part);
  if (own) return resolve(dirname(pathOf(own.from)) + own.rest);
  if (isOwnPath(part) && part.operator === undefined) return pathOf(part);
  if (part.kind === 'parameter') {
    if (part.operator !== undefined || part.subscript || part.indirect) return undefined;
    return part.name === 'PWD'
      ? currentFolder(tracer)
      : part.name === 'IFS'
        ? ifsOf(tracer)
        : slotOf(part.name, tracer).known;
  }
  if (part.kind !== 'substitution') return undefined;
  const line = soleCommand(solePipeline(part.body))?.words.map(plainText).join(' ');
  if (line === 'pwd') return currentFolder(tracer);
  if (line === 'git rev-parse --show-toplevel') return tracer.host.root;
  const resolved = enteredBy(part.body) ?? operandOf(part.body, 'realpath', 'readlink');
  if (resolved) return knownPath(resolved, tracer);
  const inner = operandOf(part.body, 'dirname');
  const path = inner && knownText(inner, tracer);
  return path && dirname(path);
}
