import { ts } from 'ts-morph';
import type { Form } from '../scan/library.ts';
import type { Api, Options } from '../site.ts';
import { inventoryOf } from '../syntax/inventory.ts';
import { assignedValue, callOf, methodCall, wrapped } from '../syntax/nodes.ts';
import type { Call } from './invocation.ts';
import { externalName } from '../values/search.ts';

const { SyntaxKind } = ts;

const THROWING: Partial<Record<Form, Form>> = { result: 'throws', 'promised-result': 'promise' };
const NOT_THROWING: Partial<Record<Form, Form>> = { throws: 'result', promise: 'promised-result' };

/** How the outcome of this very call arrives, given its options, its callback and the methods that follow it. */
export function formOf(call: Call, api: Api, { properties }: Options, hasCallback: boolean): Form {
  const valueOf = (option: string | undefined) => properties.get(option ?? '')?.constant?.value;
  if (api.withCallback && (hasCallback || valueOf(api.asyncOption) === true)) return api.withCallback;
  const { option, when, methods = {} } = api.throwing ?? {};
  const chosen = valueOf(option);
  if (chosen !== undefined) return (Boolean(chosen) === when ? THROWING : NOT_THROWING)[api.form] ?? api.form;
  const isExcused =
    !properties.has(option ?? '') &&
    Object.entries(methods).some(([name, value]) => isExcusedBy(name, value, call, api));
  return (isExcused && NOT_THROWING[api.form]) || api.form;
}

/** By `.nothrow()` after the command, the older `nothrow(…)` around it, or a setting of the tag before it. */
function isExcusedBy(name: string, value: boolean, command: Call, { module, library }: Api): boolean {
  const isExcuse = (given: ts.Node | undefined) =>
    given ? given.kind === (value ? SyntaxKind.TrueKeyword : SyntaxKind.FalseKeyword) : value;
  const { parent } = wrapped(command);
  for (
    let link = methodCall(parent.parent);
    link?.receiver.pos === command.pos;
    link = methodCall(link.call.parent.parent)
  ) {
    if (link.name === name) return isExcuse(link.call.arguments[0]);
  }
  if (ts.isCallExpression(parent) && externalName(parent.expression) === `${module}.${name}`) return true;
  const tags = [`${module}.$.${name}`, `${library.object}.$.${name}`];
  const setting = inventoryOf(command.getSourceFile())
    .accesses.get(name)
    ?.findLast(
      (access) =>
        access.pos <= command.pos &&
        (assignedValue(access) ?? callOf(access)) &&
        tags.includes(externalName(access) ?? ''),
    );
  return setting !== undefined && isExcuse(assignedValue(setting) ?? callOf(setting)?.arguments[0]);
}
