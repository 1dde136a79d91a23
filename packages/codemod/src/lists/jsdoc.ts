import { walk } from '@debash/analysis';
import { ts } from 'ts-morph';
import type { Editor } from '../file/editor.ts';
import { lineStart } from '../file/lines.ts';

type DocChange =
  | { tag: 'returns' | 'type'; type: string }
  /** `next` is a list of arguments that now follows the parameter. */
  | { tag: 'param'; of: string; name: string; type?: string; next?: string };

/** Keeps the JSDoc comment of a declaration true. */
export function updateDocs(declaration: ts.Node, change: DocChange, editor: Editor): void {
  const { text } = editor.file;
  const owner = ts.findAncestor(
    declaration,
    (node) => ts.isStatement(node) || ts.isClassElement(node) || ts.isObjectLiteralElement(node),
  );
  const comment =
    owner && ts.getLeadingCommentRanges(text, owner.pos)?.findLast(({ pos }) => text.startsWith('/**', pos));
  if (!comment) return;
  const tag = tagsIn(text.slice(comment.pos, comment.end)).find((each) => isAbout(each, change));
  if (!tag) return;
  const replace = (node: ts.Node, replacement: string) =>
    editor.edit({ start: comment.pos + node.getStart(), end: comment.pos + node.end, text: replacement });
  const { typeExpression } = tag as ts.JSDocTypeTag | ts.JSDocParameterTag;
  const { type } = change;
  if (typeExpression && type)
    walk(typeExpression, (node) => {
      if (/^[sS]tring$/.test(node.getText())) replace(node, type);
      return !/^[sS]tring$/.test(node.getText());
    });
  if (change.tag !== 'param' || !ts.isJSDocParameterTag(tag)) return;
  if (change.name !== change.of) replace(tag.name, change.name);
  if (change.next === undefined) return;
  const start = comment.pos + tag.getStart();
  const written = text.slice(start, comment.pos + tag.end).replace(/[\s*]*$/, '');
  const description = text.slice(comment.pos + tag.name.end, start + written.length);
  const words =
    description === ''
      ? ''
      : `${/^\s*-/.test(description) ? ' -' : ''} ${/^\W*[A-Z]/.test(description) ? 'Its' : 'its'} arguments`;
  const margin = text.slice(lineStart(text, start), start);
  const gap = /^[\s*]*$/.test(margin) ? editor.file.style.newline + margin : ' ';
  const ending = description.endsWith('.') ? '.' : '';
  editor.insert(
    start + written.length,
    `${gap}@${tag.tagName.text}${typeExpression ? ' {string[]}' : ''} ${change.next}${words}${ending}`,
  );
}

/** Files are parsed without their JSDoc, so the comment is parsed by itself. */
function tagsIn(comment: string): readonly ts.JSDocTag[] {
  const [statement] = ts.createSourceFile('comment.js', `${comment}\nvar a;`, ts.ScriptTarget.Latest, true).statements;
  return (statement as { jsDoc?: ts.JSDoc[] } | undefined)?.jsDoc?.[0]?.tags ?? [];
}

function isAbout(tag: ts.JSDocTag, change: DocChange): boolean {
  if (change.tag === 'param') return ts.isJSDocParameterTag(tag) && tag.name.getText() === change.of;
  return change.tag === 'type' ? ts.isJSDocTypeTag(tag) : ts.isJSDocReturnTag(tag);
}
