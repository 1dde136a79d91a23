import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { lazyImports } from './lazy-imports.ts';
import { parserOnly } from './parser-only.ts';
import { replaceFile } from './write.ts';

const PLUGIN_EXPORTS = 'configs, meta, rules';

/** What source loads with `require` is in the bundle too, and runs only when it is asked for. */
const CORE = `
  exports.runCommand = () => require('./packages/cli/src/bin.ts');
  exports.lintBackwards = (task) => require('./packages/cli/src/threads/lint-backwards.ts').lintBackwards(task);
  exports.loadPlugin = () => require('./packages/eslint-plugin/src/index.ts').default;`;
const COMMAND = `
  import { runWithCodeCache } from './packages/cli/src/code-cache.ts';
  runWithCodeCache(require('node:path').join(__dirname, 'core.cjs'), process.env).runCommand();`;

const SLOW_BUILT_INS = ['node:child_process', 'node:crypto', 'node:v8', 'node:worker_threads'];

/** Builds the command and the plugin: one bundle, and a small file that starts each. */
export async function buildBundles(root: string): Promise<void> {
  const read = (path: string) => readFileSync(join(root, path), 'utf8');
  const write = (name: string, text: string) => replaceFile(join(root, 'dist', name), text);
  const dependencies = Object.keys(JSON.parse(read('package.json')).dependencies);
  const bundle = async (contents: string, plugins: Plugin[] = []) => {
    const { outputFiles } = await build({
      stdin: { contents, resolveDir: root },
      absWorkingDir: root,
      bundle: true,
      platform: 'node',
      format: 'cjs',
      target: 'node20',
      // A script that comes from the code cache has no loader for `import()`.
      supported: { 'dynamic-import': false },
      external: dependencies,
      banner: { js: "'use strict';" },
      plugins,
      logLevel: 'silent',
      write: false,
    });
    return outputFiles.map(({ text }) => text).join('');
  };

  const lazy = [...dependencies.filter((name) => name !== 'ts-morph'), ...SLOW_BUILT_INS];
  const core = await bundle(CORE, [parserOnly(root), lazyImports(root, lazy)]);
  if (core.includes('function createTypeChecker(')) throw new Error('Linting must not use the type checker.');
  write('core.cjs', `// Build ${createHash('sha256').update(core).digest('hex').slice(0, 20)}\n${core}`);
  write('debash.cjs', `#!/usr/bin/env node\n${await bundle(COMMAND)}`);
  write('plugin.cjs', "'use strict';\nmodule.exports = require('./core.cjs').loadPlugin();\n");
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
