import {
  bindingOf,
  callersOf,
  type CallSite,
  contains,
  dottedName,
  externalName,
  functionCalledBy,
  type FunctionNode,
  type Interpolation,
  isExported,
  isWritten,
  memoize,
  memoizeInSession,
  nameOf,
  namesCommand,
  referencesTo,
  type Text,
  wrapped,
} from '@debash/analysis';
import { ts } from 'ts-morph';
import { destinationOf, readsAfter } from '../lists/destination.ts';
import { isLogging } from '../values/inline.ts';

/** The variables and calls through which a value's text passes on its way to the shell. */
const carriersOf = memoize(({ value, uses }: Interpolation): Text[] => {
  const above = uses.flatMap(({ hole: { path } }) =>
    path.slice(
      0,
      path.findIndex(({ node }) => node === value.node),
    ),
  );
  const carriers = above.filter(({ kind }) => kind === 'reference' || kind === 'join');
  return [...new Map(carriers.map((carrier) => [carrier.node, carrier])).values()];
});

function usesOf(carrier: Text): ts.Identifier[] | undefined {
  const node = carrier.kind === 'join' ? carrier.list : carrier.node;
  const binding = ts.isIdentifier(node) ? bindingOf(node) : undefined;
  return binding && !isExported(binding) ? referencesTo(binding).filter((use) => use !== node) : undefined;
}

/** A carrier that also serves something other than a shell, which would then get the quotes too. */
export function otherUseOf(interpolation: Interpolation, site: CallSite): Text | undefined {
  return carriersOf(interpolation).find((carrier) => {
    if (carrier.kind === 'join' && ts.isArrayLiteralExpression(carrier.list)) return false;
    if (carrier.kind === 'join' && /[;&|\n]/.test(carrier.separator)) return usesOf(carrier)?.some(isTakenAsData);
    const isCommand =
      carrier.kind === 'reference' &&
      (carrier.inWrapper ||
        namesCommand(nameOf(carrier.node)) ||
        site.commandNodes.some((node) => node === wrapped(carrier.node as ts.Expression)));
    const uses = usesOf(carrier);
    return isCommand ? uses?.some(isTakenAsData) : !uses?.every((use) => isHarmless(use, site));
  });
}

/** Whether the text is split by hand, or given to a function that takes the name of a file. */
function isTakenAsData(use: ts.Identifier): boolean {
  const { parent } = use;
  if (ts.isPropertyAccessExpression(parent)) return parent.name.text === 'split';
  return ts.isCallExpression(parent) && /^(fs|path)\b/.test(externalName(parent.expression) ?? '');
}

function isHarmless(use: ts.Identifier, site: CallSite): boolean {
  const { parent } = use;
  if (isTakenAsData(use)) return false;
  if (
    isWritten(use) ||
    site.commandNodes.some((node) => contains(node, use)) ||
    ts.isIfStatement(parent) ||
    isShown(use, isLogging)
  )
    return true;
  const assignment = ts.findAncestor(use, (node) =>
    ts.isStatement(node)
      ? 'quit'
      : ts.isBinaryExpression(node) && node.left.getText() === use.text && isWritten(node.left),
  );
  return (
    assignment !== undefined ||
    (ts.isPropertyAccessExpression(parent) && /^(push|unshift|length)$/.test(parent.name.text))
  );
}

function isShown(use: ts.Node, shows: (call: ts.CallExpression) => boolean): boolean {
  const isShowing = (node: ts.Node) => (ts.isStatement(node) ? 'quit' : ts.isCallExpression(node) && shows(node));
  return ts.findAncestor(use, isShowing) !== undefined;
}

/** Whether the program prints the command, so that its quotes are a part of the output. */
export function isPrinted(interpolation: Interpolation): boolean {
  return carriersOf(interpolation).some((carrier) => {
    const builder = ts.isCallExpression(carrier.node) ? functionCalledBy(carrier.node.expression) : undefined;
    return builder ? isResultPrinted(builder) : usesOf(carrier)?.some(isPrintedAt);
  });
}

/** Any caller of a function that builds the command may print it, itself or from a variable. */
const isResultPrinted = memoizeInSession((builder: FunctionNode): boolean =>
  callersOf(builder).calls.some((call) => {
    const destination = destinationOf(call);
    return [call, ...(destination?.kind === 'name' ? readsAfter(destination) : [])].some(isShownByConsole);
  }),
);

/** It is not printed by running it, as in `console.log(execSync(command))`. */
function isShownByConsole(use: ts.Expression): boolean {
  return destinationOf(use)?.kind !== 'sink' && isPrintedAt(use);
}

const isPrintedAt = memoizeInSession((use: ts.Node): boolean => {
  const prints = (call: ts.CallExpression) =>
    /^(console\.\w+|process\.std(out|err)\.write)$/.test(dottedName(call.expression) ?? '');
  return isShown(use, prints) && !ts.findAncestor(use, ts.isCatchClause);
});
