import { bindingOf, externalName, memoizeInSession, unwrap } from '@debash/analysis';
import { build, type Import } from '@debash/translate';
import { ts } from 'ts-morph';
import type { File } from '../file.ts';
import { scopesAround, withoutPrefix } from './declarations.ts';
import { bodyStartOf, isUsableAt } from './loading.ts';
import { followingName, type Need } from './module-names.ts';
import type { Naming } from './supply.ts';

/** `promisify(original)`. */
interface Promisifying {
  promisify: ts.Expression;
  original: ts.Expression;
}

interface Variable extends Promisifying {
  declaration: ts.VariableDeclaration;
  name: ts.Identifier;
}

/** Names an export that `util.promisify` has wrapped, in the way that the file wraps the function it replaces. */
export function promisifiedName(wanted: Import, { place, model }: Need, file: File): Naming {
  const variables = scopesAround(place).flatMap(promisifiedIn);
  const qualified = `${withoutPrefix(wanted.module)}.${wanted.name}`;
  const present = variables.find(
    ({ name, original }) => externalName(original) === qualified && isUsableAt(name, place),
  );
  if (present) return { text: present.name.text, through: [present.name], supplies: [] };

  const callee = model && unwrap(model);
  const inline = callee && promisifyingOf(callee);
  if (inline) return likewise(inline, wanted, file);

  const binding = callee && ts.isIdentifier(callee) ? bindingOf(callee) : undefined;
  const own = variables.find(({ declaration }) => declaration === binding?.declaration);
  const usual = `${wanted.name}Async`;
  const as = file.names.topLevel(`promisified ${qualified}`, followingName(callee, wanted.name) ?? usual, usual);
  if (own) {
    const { text: value, through, supplies } = likewise(own, wanted, file);
    return { text: as, through, supplies: [...supplies, { kind: 'beside', model: own.declaration, value, as }] };
  }

  const above = bodyStartOf(file.ast);
  const promisify = file.modules.nameOf(build.builtin('node:util', 'promisify'), { place: above });
  const original = file.modules.nameOf(wanted, { place: above });
  const code = `const ${as} = ${promisify.text}(${original.text})${file.style.semicolons ? ';' : ''}`;
  return {
    text: as,
    through: [...promisify.through, ...original.through],
    supplies: [...promisify.supplies, ...original.supplies, { kind: 'definition', code: () => code, above, as }],
  };
}

function likewise({ promisify, original }: Promisifying, wanted: Import, { modules }: File): Naming {
  const { text, through, supplies } = modules.nameOf(wanted, { place: original, model: original });
  return { text: `${promisify.getText()}(${text})`, through: [promisify, ...through], supplies };
}

const promisifiedIn = memoizeInSession(
  ({ statements }: ts.Node & { statements: readonly ts.Statement[] }): Variable[] =>
    statements
      .filter(ts.isVariableStatement)
      .flatMap(({ declarationList }) => declarationList.declarations)
      .flatMap((declaration) => {
        const { name, initializer } = declaration;
        const found = initializer && promisifyingOf(initializer);
        return found && ts.isIdentifier(name) ? [{ ...found, declaration, name }] : [];
      }),
);

function promisifyingOf(expression: ts.Expression): Promisifying | undefined {
  const call = unwrap(expression);
  if (!ts.isCallExpression(call) || call.arguments.length !== 1) return undefined;
  const [original] = call.arguments;
  return original && externalName(call.expression) === 'util.promisify'
    ? { promisify: call.expression, original }
    : undefined;
}
