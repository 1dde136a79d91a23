import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Plugin } from 'esbuild';

const NAMESPACE = 'lazy';
const STAND_IN = `const standIn = (find) => new Proxy(function () {}, {
  apply: (_, self, args) => Reflect.apply(find(), self, args),
  construct: (_, args) => Reflect.construct(find(), args),
  get: (_, key) => find()[key],
});`;

/** Has each of these modules loaded when one of its functions is first used. Most runs use few of them. */
export function lazyImports(root: string, modules: readonly string[]): Plugin {
  const require = createRequire(join(root, 'package.json'));
  return {
    name: NAMESPACE,
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^[^.]/ }, ({ kind, path }) =>
        kind === 'import-statement' && modules.includes(path) ? { path, namespace: NAMESPACE } : undefined,
      );
      onLoad({ filter: /./, namespace: NAMESPACE }, ({ path }) => {
        const real: Record<string, unknown> = require(path);
        const exports = Object.keys(real)
          .filter((name) => name !== 'default' && /^[a-z]\w*$/i.test(name))
          .map((name) => {
            const value =
              typeof real[name] === 'function' ? `standIn(() => load().${name})` : `(() => load().${name})()`;
            return `const _${name} = /* @__PURE__ */ ${value}; export { _${name} as ${name} };`;
          });
        const whole = `export default /* @__PURE__ */ standIn(() => load()${'default' in real ? '.default' : ''});`;
        const loader = `let loaded; const load = () => (loaded ??= require('${path}'));`;
        return { contents: [STAND_IN, loader, ...exports, whole].join('\n') };
      });
    },
  };
}
