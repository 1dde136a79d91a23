import { ts } from 'ts-morph';
import { accessedName, isAccess, unwrap } from '../syntax/nodes.ts';
import type { Unknown } from '../text.ts';
import { NO_SPACE } from './name-signs.ts';

export const ONE_PATH: Partial<Unknown> = { words: { count: 'one', by: 'path', sign: 'its being a path' } };

export const OUTPUT: Partial<Unknown> = {
  words: { count: 'several', by: 'output', sign: 'its coming from a command or a file' },
  shaped: true,
};

export const ESCAPED: Partial<Unknown> = {
  safety: 'escaped',
  words: { count: 'several', by: 'source', sign: 'its being quoted already' },
  shaped: true,
};

/** What globals and packages give, by the qualified name of the function or the property. */
const ORIGINS: readonly { name: RegExp; facts: Partial<Unknown> }[] = [
  {
    name: /^(process\.(p?pid|platform|arch|version|versions\.\w+|gete?[ug]id)|os\.(platform|arch|type|machine|totalmem|availableParallelism)|path\.(sep|posix\.sep)|crypto\.random(UUID|Int)|uuid(\.v\d)?|uuid\/v\d|nanoid\.nanoid|semver\.(valid|clean|inc|major|minor|patch)|Boolean|BigInt|NaN|Infinity)$/,
    facts: { safety: 'inert' },
  },
  {
    name: /^(shell-quote[./]quote(\.js)?|(any-)?shell-escape|shellwords(-ts)?\.(escape|join)|shlex\.(quote|join)|shescape(\/stateless)?\.(Shescape\.)?quote(All)?|shell-escape-tag\.escape|shq|puka\.quoteForSh(ell)?|zx\.quote|@debash\/runtime\.shell(Escape|Join|Quote))$/,
    facts: ESCAPED,
  },
  {
    name: /^(__dirname|__filename|import\.meta\.(dirname|filename)|process\.(cwd|execPath|env\.(HOME|PWD|TMPDIR))|os\.(homedir|tmpdir)|require\.resolve|url\.fileURLToPath|fs(-extra|\/promises|\.promises)?\.(mkdtemp|realpath|readlink)(Sync)?|which\.sync)$/,
    facts: ONE_PATH,
  },
  { name: /^(os\.hostname|encodeURI(Component)?)$/, facts: { words: NO_SPACE } },
  {
    name: /^process\.env\.((\w+_)?(EDITOR|VISUAL|PAGER|OPTS|OPTIONS|ARGS|COMMAND|CMD)|\w*FLAGS|BROWSER|TERMINAL|CC|CXX|LD|MAKE|SUDO)$/,
    facts: { words: { count: 'several', by: 'source', sign: 'the environment variable that it comes from' } },
  },
  {
    name: /^(child_process\.exec(File)?Sync|@debash\/runtime\.(execProgramSync|unlines|readText(Sync)?)|(fs|fs-extra|graceful-fs)(\/promises|\.promises)?\.readFile(Sync)?)$/,
    facts: OUTPUT,
  },
];

/** What is known of a value that cannot be followed, from the property that it is or the package that gives it. */
export function factsOfName(expression: ts.Node, qualifiedName = ''): Partial<Unknown> {
  const origin = ORIGINS.find(({ name }) => name.test(qualifiedName));
  if (origin) return origin.facts;
  const node = unwrap(expression as ts.Expression);
  const name = isAccess(node) ? accessedName(node) : ts.isIdentifier(node) ? node.text : undefined;
  if (name === 'stdout' || name === 'stderr') return OUTPUT;
  return isAccess(node) && (name === 'pid' || name === 'length') ? { safety: 'inert' } : {};
}
