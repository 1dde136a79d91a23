import { decline, type Outcome } from '@debash/translate';
import type { ts } from 'ts-morph';
import type { Editor } from './editor.ts';
import { insertComment } from './placing.ts';

/** A comment for a tool means something else in another place. */
const DIRECTIVE = /^\W*(eslint|@ts-|prettier-|biome-|istanbul |[cv]8 |globals? |webpack[A-Z]|[#@]__)/;

/** Moves the comments that the edits would drop above the statement that holds `place`. */
export function rescueComments(place: ts.Node, editor: Editor): Outcome<undefined> {
  const comments = editor.lostComments();
  if (comments.some((comment) => DIRECTIVE.test(comment)))
    return decline('a directive inside the call would be lost; move it above the call');
  for (const comment of comments) {
    const text = comment.startsWith('//') ? comment.slice(2).replaceAll('*/', '* /') : comment.slice(2, -2);
    insertComment(place, text.replace(/\s+/g, ' ').trim(), editor);
  }
  return undefined;
}
