import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { replaceFile } from './write.ts';

const PLUGIN_EXPORTS = 'configs, meta, rules';

/** Builds the command and the plugin. What their source loads with `require` stays unevaluated until it is needed. */
export async function buildBundles(root: string): Promise<void> {
  const read = (path: string) => readFileSync(join(root, path), 'utf8');
  const write = (name: string, text: string) => replaceFile(join(root, 'dist', name), text);
  const bundle = async (contents: string) => {
    const { outputFiles } = await build({
      stdin: { contents, resolveDir: root },
      absWorkingDir: root,
      bundle: true,
      platform: 'node',
      format: 'cjs',
      target: 'node20',
      external: Object.keys(JSON.parse(read('package.json')).dependencies),
      banner: { js: "'use strict';" },
      logLevel: 'silent',
      write: false,
    });
    return outputFiles.map(({ text }) => text).join('');
  };

  const [command, plugin] = await Promise.all([
    bundle("require('./packages/cli/src/bin.ts');"),
    bundle("module.exports = require('./packages/eslint-plugin/src/index.ts').default;"),
  ]);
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
