import { ts } from 'ts-morph';
import { isInTest } from '../reach/importers.ts';
import { dottedName } from '../syntax/nodes.ts';
import type { Unknown } from '../text.ts';
import { unknownsIn } from '../text/query.ts';
import { textOf } from '../text/text-of.ts';
import { externalName } from '../values/search.ts';

const DEPTH_LIMIT = 6;
const LOCATIONS = /^(__dirname|__filename|import\.meta\.(dirname|filename|url)|process\.execPath)$/;
const OWN_FILES = /^(__dirname|__filename|import\.meta\.(dirname|filename|url))$/;
const DERIVES_PATH = /^(path\.(join|resolve|dirname|normalize)|url\.(fileURLToPath|URL)|URL|require\.resolve)$/;

/** Whether the value is a path made only of where the program, or Node, is installed. Nobody hands that to it. */
export function isOwnLocation({ node, isItem }: Unknown, locations = LOCATIONS, depth = 0): boolean {
  if (isItem || depth > DEPTH_LIMIT) return false;
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return locations.test(nameOf(node));
  const inputs = (node.arguments ?? []).map(openPartsOf);
  // Without such an input, `path.resolve` starts from the current folder.
  const isAnchored = inputs.flat().length > 0 || nameOf(node.expression) === 'require.resolve';
  return (
    DERIVES_PATH.test(nameOf(node.expression)) &&
    isAnchored &&
    inputs.flat().every((each) => isOwnLocation(each, locations, depth + 1))
  );
}

/** Whether the value leads from one of the project's folders to another, and so leaves out where the project is. */
export function isInnerPath({ node, isItem }: Unknown, depth = 0): boolean {
  if (isItem || depth > DEPTH_LIMIT || !ts.isCallExpression(node)) return false;
  const name = nameOf(node.expression);
  const inputs = node.arguments.map(openPartsOf);
  if (name === 'path.join') return inputs.flat().every((each) => isInnerPath(each, depth + 1));
  const isInProject = (each: Unknown) => isOwnLocation(each, OWN_FILES) || isFolderOfTestRun(each);
  return name === 'path.relative' && inputs.every((parts) => parts.length === 1 && parts.every(isInProject));
}

/** Tests are run from within their project. Any other program may be started anywhere. */
function isFolderOfTestRun({ node }: Unknown): boolean {
  return ts.isCallExpression(node) && nameOf(node.expression) === 'process.cwd' && isInTest(node);
}

function openPartsOf(expression: ts.Expression): Unknown[] {
  return unknownsIn(textOf(expression)).filter(({ safety }) => safety !== 'inert');
}

function nameOf(expression: ts.Expression): string {
  return externalName(expression) ?? dottedName(expression) ?? '';
}
