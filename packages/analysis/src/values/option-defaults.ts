import { ts } from 'ts-morph';
import { append, memoize } from '../collections.ts';
import { literalText, methodCall, propertyName, unwrap, walk } from '../syntax/nodes.ts';
import type { Value } from './value.ts';

/**
 * The defaults that the file of an object gives to a command-line option of that name. Parsers hand out their results in
 * too many ways to follow, so the name is all that ties the two.
 */
export function optionDefaults(owner: Value, name: string): readonly ts.Expression[] {
  return (owner.kind === 'source' && defaultsIn(owner.node.getSourceFile()).get(name)) || [];
}

const defaultsIn = memoize((file: ts.SourceFile) => {
  const defaults = new Map<string, ts.Expression[]>();
  const add = (option: string | undefined, value: ts.Expression | undefined) => {
    const camel = option?.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
    for (const name of new Set([option, camel])) if (name !== undefined && value) append(defaults, name, value);
  };
  if (!/default|\.(option|requiredOption|argument)\(/.test(file.text)) return defaults;
  walk(file, (node) => {
    if (ts.isPropertyAssignment(node) && /^default(Value|s)?$/.test(propertyName(node.name) ?? '')) {
      const value = unwrap(node.initializer);
      // minimist lists them all in one object.
      const entries = ts.isObjectLiteralExpression(value) ? value.properties.filter(ts.isPropertyAssignment) : [];
      for (const entry of entries) add(propertyName(entry.name), entry.initializer);
      if (entries.length === 0) add(optionDescribedBy(node.parent), value);
    }
    const { name = '', call } = methodCall(node) ?? {};
    const [first, second, third, fourth] = call?.arguments ?? [];
    if (/^(option|requiredOption|argument)$/.test(name)) add(flagIn(first), fourth ?? third);
    else if (name === 'default' && second) add(flagIn(first), second);
    else if (name === 'default' && call) add(flagIn(optionBuiltBy(call)), first);
    return true;
  });
  return defaults;
});

/** `dir: { default }`, `dir: Flags.string({ default })`, `option('dir', { default })` or `{ name: 'dir', default }`. */
function optionDescribedBy(description: ts.ObjectLiteralExpression): string | undefined {
  const { parent } = description;
  const call = ts.isCallExpression(parent) ? parent : undefined;
  const holder = call?.parent ?? parent;
  const named = description.properties
    .filter(ts.isPropertyAssignment)
    .find(({ name }) => propertyName(name) === 'name');
  return (
    flagIn(call?.arguments.findLast(ts.isStringLiteralLike)) ??
    flagIn(named?.initializer) ??
    (ts.isPropertyAssignment(holder) ? propertyName(holder.name) : undefined)
  );
}

/** The flags of commander's `new Option(flags).….default(value)`. */
function optionBuiltBy(call: ts.Expression): ts.Expression | undefined {
  const receiver = methodCall(call)?.receiver;
  return receiver ? optionBuiltBy(receiver) : ts.isNewExpression(call) ? call.arguments?.[0] : undefined;
}

/** The name in `-d, --out-dir <path>`, `[dir]` or `dir`. */
function flagIn(flags: ts.Expression | undefined): string | undefined {
  const text = literalText(flags) ?? '';
  return (/--([\w-]+)/.exec(text) ?? /^[-<[]?([\w-]+)/.exec(text))?.[1];
}
