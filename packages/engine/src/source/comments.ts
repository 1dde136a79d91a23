import { ts } from 'ts-morph';

export interface Comment {
  /** Without its marks. */
  text: string;
  isBlock: boolean;
  start: number;
  end: number;
}

export function commentsIn(file: ts.SourceFile): Comment[] {
  const comments: Comment[] = [];
  let from = ts.getShebang(file.text)?.length ?? 0;
  for (const literal of [...literalsIn(file), { start: file.end, end: file.end }]) {
    for (const match of file.text.slice(from, literal.start).matchAll(/\/\/(.*)|\/\*([^]*?)\*\//g)) {
      const [whole, line, block] = match;
      const start = from + match.index;
      comments.push({ text: line ?? block ?? '', isBlock: block !== undefined, start, end: start + whole.length });
    }
    from = literal.end;
  }
  return comments;
}

/** The tokens in which `//` starts no comment. */
function literalsIn(file: ts.SourceFile): { start: number; end: number }[] {
  const literals: { start: number; end: number }[] = [];
  const pending: ts.Node[] = [file];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (ts.isJsxText(node)) literals.push({ start: node.pos, end: node.end });
    else if (ts.isLiteralExpression(node) || ts.isTemplateLiteralToken(node)) {
      literals.push({ start: node.getStart(file), end: node.end });
    } else ts.forEachChild(node, (child) => void pending.push(child));
  }
  return literals.sort((left, right) => left.start - right.start);
}
