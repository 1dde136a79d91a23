import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** Published packages that run commands, each taken whole. They are read, and never run. */
const PACKAGES = [
  '@capacitor/cli@5.7.0',
  '@electron-forge/core@7.4.0',
  '@microsoft/rush-lib@5.0.0',
  '@sentry/wizard@8.0.0',
  'cordova-android@12.0.1',
  'detox@20.0.0',
  'ember-cli@5.4.0',
  'ignite-cli@11.5.0',
  'node-wifi@2.0.16',
  'nodemon@3.1.14',
  'np@7.7.0',
  'nw-gyp@3.6.6',
  'pm2@7.0.4',
  'react-dev-utils@12.0.1',
  'release-it@14.14.3',
  'standard-version@9.5.0',
  'systeminformation@5.27.11',
  'wireless-tools@0.19.0',
];

const SOURCE = /(?<!\.d)\.[cm]?[jt]sx?$/;
export const NAMES_PROCESS_MODULE =
  /['"](node:)?(child_process|child-process-promise|cross-spawn|execa|shelljs|zx)['"/]/;

export type Tree = Map<string, string>;

/** The source files of the packages, by their paths. */
export function realTree(): Tree {
  const tree: Tree = new Map();
  for (const name of PACKAGES) {
    const short = name.replace(/[@/]/g, '_');
    const folder = resolve('.cache/bench/packages', short);
    if (!existsSync(join(folder, 'package.json'))) {
      mkdirSync(folder, { recursive: true });
      const tarball = execFileSync('npm', ['pack', '--silent', name], { cwd: folder, encoding: 'utf8' }).trim();
      execFileSync('tar', ['xzf', tarball, '--strip-components=1'], { cwd: folder });
    }
    for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true })) {
      const path = join(entry.parentPath, entry.name);
      const isOwn = entry.isFile() && SOURCE.test(path) && !path.slice(folder.length).includes('node_modules');
      if (isOwn) tree.set(short + path.slice(folder.length), readFileSync(path, 'utf8'));
    }
  }
  return tree;
}

export function withoutShellOuts(tree: Tree): Tree {
  return new Map([...tree].filter(([, text]) => !NAMES_PROCESS_MODULE.test(text)));
}

export function repeated(tree: Tree, times: number): Tree {
  return new Map(
    Array.from({ length: times }, (_, at) => [...tree].map(([path, text]) => [`${at}/${path}`, text] as const)).flat(),
  );
}

/** One file with this many calls, of the everyday kinds. */
export function manyCalls(count: number): Tree {
  const commands = ['git log ${branch}', 'git tag | grep -v rc | sort', 'mkdir -p "${branch}"', 'npm view "${branch}"'];
  const functions = Array.from({ length: count }, (_, at) => {
    return `export function step${at}(branch) {\n  return execSync(\`${commands[at % commands.length]}\`).toString();\n}\n`;
  });
  return new Map([['steps.mjs', `import { execSync } from 'node:child_process';\n\n${functions.join('\n')}`]]);
}

/** One file of about this many characters: a hundred calls, among functions that run nothing. */
export function largeFile(length: number): Tree {
  const [calls = ''] = manyCalls(100).values();
  const filler = (at: number) =>
    `export function total${at}(items, rate) {\n  return items.filter((item) => item.count > ${at}).length * rate;\n}\n\n`;
  const count = Math.floor((length - calls.length) / filler(10_000).length);
  return new Map([['large.mjs', `${calls}\n${Array.from({ length: count }, (_, at) => filler(at)).join('')}`]]);
}

/** Makes the folder hold the tree and nothing else. */
export function writeTree(folder: string, tree: Tree): string {
  rmSync(folder, { recursive: true, force: true });
  for (const [path, text] of [...tree, ['package.json', '{}'] as const]) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}
