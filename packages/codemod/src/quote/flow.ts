import {
  bindingOf,
  type CallSite,
  contains,
  dottedName,
  type Interpolation,
  isExported,
  isWritten,
  nameOf,
  namesCommand,
  referencesTo,
  type Text,
  wrapped,
} from '@debash/analysis';
import { ts } from 'ts-morph';
import { isLogging } from '../values/inline.ts';

/** The variables and calls through which a value's text passes on its way to the shell. */
function carriersOf({ value, uses }: Interpolation): Text[] {
  return uses.flatMap(({ hole: { path } }) => {
    const at = path.findIndex(({ node }) => node === value.node);
    return path.slice(0, at).filter(({ kind }) => kind === 'reference' || kind === 'join');
  });
}

function usesOf(carrier: Text): ts.Identifier[] | undefined {
  const node = carrier.kind === 'join' ? carrier.list : carrier.node;
  const binding = ts.isIdentifier(node) ? bindingOf(node) : undefined;
  return binding && !isExported(binding) ? referencesTo(binding).filter((use) => use !== node) : undefined;
}

/** A carrier that also serves something other than a shell, which would then get the quotes too. */
export function otherUseOf(interpolation: Interpolation, site: CallSite): Text | undefined {
  return carriersOf(interpolation).find((carrier) => {
    if (carrier.kind === 'join' && ts.isArrayLiteralExpression(carrier.list)) return false;
    const isCommand =
      carrier.kind === 'reference' &&
      (carrier.inWrapper ||
        namesCommand(nameOf(carrier.node)) ||
        site.commandNodes.some((node) => node === wrapped(carrier.node as ts.Expression)));
    return !isCommand && !usesOf(carrier)?.every((use) => isHarmless(use, site));
  });
}

function isHarmless(use: ts.Identifier, site: CallSite): boolean {
  const { parent } = use;
  if (isWritten(use) || contains(site.node, use) || ts.isIfStatement(parent) || isShown(use, isLogging)) return true;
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
  return (
    ts.findAncestor(use, (node) => (ts.isStatement(node) ? 'quit' : ts.isCallExpression(node) && shows(node))) !==
    undefined
  );
}

/** Whether the program prints the command, so that its quotes are a part of the output. */
export function isPrinted(interpolation: Interpolation): boolean {
  const prints = (call: ts.CallExpression) =>
    /^(console\.\w+|process\.std(out|err)\.write)$/.test(dottedName(call.expression) ?? '');
  const isOnFailure = (use: ts.Node) => ts.findAncestor(use, ts.isCatchClause) !== undefined;
  return carriersOf(interpolation).some((carrier) =>
    usesOf(carrier)?.some((use) => isShown(use, prints) && !isOnFailure(use)),
  );
}
