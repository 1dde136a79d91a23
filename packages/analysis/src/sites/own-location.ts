import { ts } from 'ts-morph';
import { dottedName } from '../syntax/nodes.ts';
import type { Unknown } from '../text.ts';
import { unknownsIn } from '../text/query.ts';
import { textOf } from '../text/text-of.ts';
import { externalName } from '../values/search.ts';

const DEPTH_LIMIT = 6;
const LOCATIONS = /^(__dirname|__filename|import\.meta\.(dirname|filename|url)|process\.execPath)$/;
const DERIVES_PATH = /^(path\.(join|resolve|dirname|normalize)|url\.(fileURLToPath|URL)|URL|require\.resolve)$/;

/** Whether the value is a path made only of where the program, or Node, is installed. Nobody hands that to it. */
export function isOwnLocation({ node, isItem }: Unknown, depth = 0): boolean {
  if (isItem || depth > DEPTH_LIMIT) return false;
  const nameOf = (expression: ts.Expression) => externalName(expression) ?? dottedName(expression) ?? '';
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return LOCATIONS.test(nameOf(node));
  const inputs = (node.arguments ?? []).map((argument) =>
    unknownsIn(textOf(argument)).filter(({ safety }) => safety !== 'inert'),
  );
  // Without such an input, `path.resolve` starts from the current folder.
  const isAnchored = inputs.flat().length > 0 || nameOf(node.expression) === 'require.resolve';
  return (
    DERIVES_PATH.test(nameOf(node.expression)) &&
    isAnchored &&
    inputs.flat().every((each) => isOwnLocation(each, depth + 1))
  );
}
