import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, sep } from 'node:path';
import type { Plugin } from 'esbuild';
import type { ts } from 'ts-morph';
import { replaceFile } from './write.ts';

const MODULE = 'typescript-parser';
const IMPORT = "import { ts } from 'ts-morph';";
/** The type check after `--fix` works on the whole compiler's own objects. */
const USES_WHOLE_COMPILER = join('packages', 'cli', 'src', 'fix') + sep;

/** The methods of nodes, such as `getText`. The compiler's own call also installs those of symbols and types. */
const ALLOCATOR = `setObjectAllocator({
  getNodeConstructor: () => NodeObject,
  getTokenConstructor: () => TokenObject,
  getIdentifierConstructor: () => IdentifierObject,
  getPrivateIdentifierConstructor: () => PrivateIdentifierObject,
  getSourceFileConstructor: () => SourceFileObject,
});`;

/**
 * Linting needs only the parser and some predicates of the compiler that ts-morph carries, and loading all of it takes
 * longer than a small run. This hands the bundler the compiler in a form from which it can drop what is not used.
 */
export function parserOnly(root: string): Plugin {
  return {
    name: MODULE,
    setup({ onResolve, onLoad }) {
      onLoad({ filter: /\.ts$/, namespace: 'file' }, ({ path }) => {
        const text = readFileSync(path, 'utf8');
        if (!text.includes(IMPORT) || path.includes(USES_WHOLE_COMPILER)) return undefined;
        // Taking the namespace apart would keep all of it.
        const contents = text
          .replace(IMPORT, `import * as ts from '${MODULE}';`)
          .replace(
            /const \{ ([\w, ]+) \} = ts;/g,
            (_, names: string) => `const ${names.replace(/\w+/g, '$& = ts.$&')};`,
          );
        return { contents, loader: 'ts' };
      });
      onResolve({ filter: new RegExp(`^${MODULE}$`) }, () => ({ path: MODULE, namespace: MODULE }));
      onLoad({ filter: /./, namespace: MODULE }, () => ({ contents: shakeableCompiler(root) }));
    },
  };
}

/** Parsing the compiler takes seconds, so the result is kept. */
function shakeableCompiler(root: string): string {
  const require = createRequire(createRequire(join(root, 'package.json')).resolve('ts-morph'));
  const path = join(dirname(require.resolve('@ts-morph/common')), 'typescript.js');
  const source = readFileSync(path, 'utf8');
  const recipe = readFileSync(join(root, 'scripts/build/parser-only.ts'));
  const kept = join(root, '.cache', `${MODULE}-${createHash('sha1').update(source).update(recipe).digest('hex')}.js`);
  if (!existsSync(kept)) replaceFile(kept, withoutEffects(source, require(path)));
  return readFileSync(kept, 'utf8');
}

/** The compiler is one function of declarations. Each becomes a declaration of a module, marked as free of effects. */
function withoutEffects(source: string, compiler: typeof ts): string {
  const file = compiler.createSourceFile('typescript.js', source, compiler.ScriptTarget.Latest);
  const textOf = (node: ts.Node) => source.slice(node.getStart(file), node.end);
  const bodyOf = (node: ts.Node): ts.Block | undefined => (compiler.isBlock(node) ? node : node.forEachChild(bodyOf));
  const values = new Map<string, { value: string; additions: string[] }>();
  const functions: string[] = [];

  for (const statement of bodyOf(file)?.statements ?? []) {
    if (compiler.isFunctionDeclaration(statement)) functions.push(textOf(statement));
    else if (compiler.isVariableStatement(statement)) {
      for (const { name, initializer } of statement.declarationList.declarations) {
        const isMessages =
          textOf(name) === 'Diagnostics' && initializer && compiler.isObjectLiteralExpression(initializer);
        const messages = isMessages ? initializer.properties.filter(compiler.isPropertyAssignment) : [];
        for (const each of messages)
          values.set(`Diagnostics$${textOf(each.name)}`, { value: textOf(each.initializer), additions: [] });
        values.set(textOf(name), { value: initializer ? textOf(initializer) : 'void 0', additions: [] });
      }
    } else {
      // What fills a namespace, or adds to a value, goes with it. The rest sets up the editor's services.
      const text = textOf(statement);
      const [, ...owners] =
        /^__export\((\w+),|^(\w+)\.\w+ = /.exec(text) ?? /\((\w+) \|\| \(\w+ = \{\}\)\);$/.exec(text) ?? [];
      values.get(owners.join(''))?.additions.push(text);
    }
  }

  const declarations = [...values].map(
    ([name, { value, additions }]) =>
      `var ${name} = /* @__PURE__ */ (() => { var ${name} = ${value}; ${additions.join('\n')} return ${name}; })();`,
  );
  const exports = Object.keys(compiler).filter((name) => values.has(name) || source.includes(`\nfunction ${name}(`));
  const licence = source.slice(0, source.indexOf('*/') + 2);
  return [licence, ...functions, ...declarations, ALLOCATOR, `export { ${exports.join(', ')} };`]
    .join('\n')
    .replace(/\bDiagnostics\.(\w+)/g, 'Diagnostics$$$1');
}
