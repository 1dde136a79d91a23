import { readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { compilerNames } from './compiler-names.ts';
import { replaceFile } from './write.ts';

const PLUGIN_EXPORTS = 'configs, meta, rules';

const DEFERRED_BUNDLE = 'deferred.cjs';

/** Builds the command and the plugin. What their source loads with `require` goes into a third bundle that they share. */
export async function buildBundles(root: string): Promise<void> {
  const read = (path: string) => readFileSync(join(root, path), 'utf8');
  const write = (name: string, text: string) => replaceFile(join(root, 'dist', name), text);
  const bundle = async (contents: string, plugins: Plugin[] = []) => {
    const { outputFiles } = await build({
      stdin: { contents, resolveDir: root },
      absWorkingDir: root,
      bundle: true,
      platform: 'node',
      format: 'cjs',
      target: 'node20',
      external: [...Object.keys(JSON.parse(read('package.json')).dependencies), `./${DEFERRED_BUNDLE}`],
      banner: { js: "'use strict';" },
      plugins,
      logLevel: 'silent',
      write: false,
    });
    return outputFiles.map(({ text }) => text).join('');
  };

  const deferred = new Set<string>();
  const plugins = [deferring(root, deferred)];
  const [command, plugin] = await Promise.all([
    bundle("import './packages/cli/src/bin.ts';", plugins),
    bundle("import plugin from './packages/eslint-plugin/src/index.ts'; module.exports = plugin;", plugins),
  ]);
  const loaders = [...deferred].sort().map((path) => `exports['${path}'] = () => require('./${path}');`);
  write(DEFERRED_BUNDLE, await bundle(loaders.join('\n'), [compilerNames]));
  write('debash.cjs', `#!/usr/bin/env node\n${command}`);
  write('plugin.cjs', plugin);
  // Both module systems get the same object, since ESLint refuses two plugins of one name.
  write(
    'plugin.mjs',
    `import plugin from './plugin.cjs';\n\nexport const { ${PLUGIN_EXPORTS} } = plugin;\nexport default plugin;\n`,
  );

  const types = read('packages/eslint-plugin/src/plugin-type.ts');
  const declared = 'declare const plugin: DebashPlugin;\n';
  const named = PLUGIN_EXPORTS.split(', ').map((name) => `export declare const ${name}: DebashPlugin['${name}'];\n`);
  write('plugin.d.cts', `${types.replace(/^export /gm, '')}\n${declared}export = plugin;\n`);
  write('plugin.d.mts', `${types}\n${named.join('')}${declared}export default plugin;\n`);
}

/** Sends each `require` of a source file to the deferred bundle, and collects the files' paths. */
function deferring(root: string, paths: Set<string>): Plugin {
  return {
    name: 'deferring',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^\..*\.ts$/ }, ({ kind, path: specifier, resolveDir }) => {
        if (kind !== 'require-call') return undefined;
        const path = relative(root, join(resolveDir, specifier)).replaceAll(sep, '/');
        paths.add(path);
        return { path, namespace: 'deferred' };
      });
      onLoad({ filter: /./, namespace: 'deferred' }, ({ path }) => ({
        contents: `module.exports = require('./${DEFERRED_BUNDLE}')['${path}']();`,
      }));
    },
  };
}
