import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ancestorsOf, readSettings, readSettingsText } from '@debash/engine';
import { pathFrom, type RunResult } from '../result.ts';

const FLAT_CONFIGS = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map((extension) => `eslint.config.${extension}`);
const OLDER_CONFIGS = ['', '.js', '.cjs', '.json', '.yaml', '.yml'].map((extension) => `.eslintrc${extension}`);

interface Setup {
  /** The file in which other files are ignored, and what to add to it for the copy of the runtime. */
  ignoreFile: string;
  entry: string;
}

/** For a project that has ESLint: how to apply its own rules to the new code, and how to keep them off the copy. */
export function eslintAdvice({ files, copies, cwd }: RunResult): string[] {
  const linted = files.filter(({ path, applied }) => applied.length > 0 && setupFor(path));
  const command = `npx eslint --fix ${linted.map(({ path }) => asWord(pathFrom(cwd, path))).join(' ')}`;
  const setups = copies.flatMap(({ path, replaces }) => (replaces ? [] : (setupFor(path) ?? [])));
  const entries = setups
    .filter(({ ignoreFile }) => !existsSync(ignoreFile) || !readSettingsText(ignoreFile).includes('debash-runtime'))
    .map(({ ignoreFile, entry }) => `To keep ESLint off the copy, add this to ${pathFrom(cwd, ignoreFile)}:\n${entry}`);
  return [
    ...(linted.length > 0 ? [`To tidy the changed files by your ESLint rules:\n${command}`] : []),
    ...new Set(entries),
  ];
}

function setupFor(path: string): Setup | undefined {
  for (const folder of ancestorsOf(dirname(path))) {
    const has = (name: string) => existsSync(join(folder, name));
    const flat = FLAT_CONFIGS.find(has);
    if (flat) return { ignoreFile: join(folder, flat), entry: "{ ignores: ['**/debash-runtime*'] }" };
    if (OLDER_CONFIGS.some(has) || readSettings(join(folder, 'package.json'))?.eslintConfig) {
      return { ignoreFile: join(folder, '.eslintignore'), entry: 'debash-runtime*' };
    }
    if (has('.git')) break;
  }
  return undefined;
}

/** A path as it can be pasted into a command line. */
export function asWord(path: string): string {
  const word = path.startsWith('-') ? `./${path}` : path;
  if (/^[\p{L}\p{N}_@+./-]+$/u.test(word)) return word;
  return process.platform === 'win32' ? `"${word}"` : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}
