import { ts } from 'ts-morph';
import type { Mock } from '../dependence.ts';
import { hostOf } from '../host.ts';
import type { CallSite } from '../site.ts';
import { walk } from '../syntax/nodes.ts';
import { literalsIn } from '../text/query.ts';

/** A shorter piece of a command could stand in any test by chance. */
const TELLING = /\w{2}.{2}|.{2}\w{2}/;
/** Words that come out of quoting as they went in. */
const PLAIN_WORDS = /^[\w@%+=:,./ -]*$/;

/** Whether the test with the mock spells out the command, in a way that other quotes may no longer match. */
export function expectsSameText({ node, command }: CallSite, mock: Mock): boolean {
  const pieces = (command ? literalsIn(command) : []).map((text) => text.trim()).filter((text) => TELLING.test(text));
  const test = mock.test === node.getSourceFile().fileName ? undefined : hostOf(node).load(mock.test);
  let isExpected = false;
  if (test)
    walk(test, (each) => {
      const isText = ts.isStringLiteralLike(each) || ts.isTemplateLiteralToken(each);
      if (isText && pieces.some((piece) => each.text.includes(piece))) isExpected ||= !isPlainAndWhole(each);
      return !isExpected;
    });
  return isExpected;
}

function isPlainAndWhole(literal: ts.LiteralLikeNode): boolean {
  return ts.isStringLiteralLike(literal) && !ts.isBinaryExpression(literal.parent) && PLAIN_WORDS.test(literal.text);
}
