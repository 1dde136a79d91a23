import { readFileSync } from 'node:fs';
import type { Plugin } from 'esbuild';
import { ts } from 'ts-morph';

const IMPORT = "import { ts } from 'ts-morph';";
const MODULE = 'compiler-names';

/**
 * Each member of `ts` is a getter on an object too large for V8 to look up quickly, and analysis reads them millions
 * of times. This has the bundle read each once, into a variable.
 */
export const compilerNames: Plugin = {
  name: MODULE,
  setup({ onResolve, onLoad }) {
    onLoad({ filter: /\.ts$/, namespace: 'file' }, ({ path }) => {
      const contents = readFileSync(path, 'utf8').replace(IMPORT, `import * as ts from '${MODULE}';`);
      return {
        contents: contents.replace('const { SyntaxKind } = ts;', 'const SyntaxKind = ts.SyntaxKind;'),
        loader: 'ts',
      };
    });
    onResolve({ filter: new RegExp(`^${MODULE}$`) }, () => ({ path: MODULE, namespace: MODULE }));
    onLoad({ filter: /./, namespace: MODULE }, () => {
      const exports = Object.keys(ts).map((name) => `export const ${name} = /* @__PURE__ */ read('${name}');`);
      return {
        contents: [
          IMPORT,
          'const read = (name) => ts[name];',
          ...exports.filter((line) => !line.includes(' default ')),
        ].join('\n'),
      };
    });
  },
};
