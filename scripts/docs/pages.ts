import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { RULE_TABLE } from '@debash/rules';
import { LIMITS } from '../../packages/analysis/src/limits.ts';
import { TRANSLATIONS_FILE, translationsPage } from './translations-page.ts';

const LIMIT_NAMES: Record<keyof typeof LIMITS, string> = {
  depth: 'Names, properties and calls followed one inside the other',
  steps: 'Steps spent on the text of one command',
  values: 'Things that one expression may be, and items in one list',
  textSize: 'Pieces in the text of one command',
  alternatives: 'Command lines that one call may run',
  sources: 'Calls of a function, or assignments to a variable, that are read',
  wrapperDepth: 'Wrappers around wrappers',
  callDepth: 'Functions that call one another, followed in search of a wrapper',
  calleeSteps: 'Steps spent on finding what one callee is',
  flowSteps: 'Steps spent on following a result, an error or a function to its uses',
  layers: 'Objects, lists, promises and functions around a value that is followed',
  entries: 'Calls that such a value has gone into, and is known to return to',
  wideCallers: 'Functions whose callers in other files are read, as evidence about one value',
  namesakeFiles: 'Files that are parsed only because they name a method',
};

function table(headings: string[], rows: (string | number)[][]): string {
  return [headings, headings.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function withPart(page: string, name: string, content: string): string {
  const part = new RegExp(`(?<=<!-- ${name} -->\n)[^]*(?=<!-- end of ${name} -->)`);
  if (!part.test(page)) throw new Error(`The page has no part called ${name}`);
  return page.replace(part, () => `<!-- prettier-ignore -->\n${content}\n\n`);
}

/** The pages that are generated in whole or in part, as they should be, by their paths from `root`. */
export function generatedPages(root: string): Record<string, string> {
  const read = (path: string) => readFileSync(join(root, path), 'utf8');
  const rules = RULE_TABLE.map(({ name, description, recommended, fixable }) => {
    return [
      `[${name}](rules/${name}/README.md)`,
      description,
      recommended ? 'recommended' : 'strict',
      fixable ? 'yes' : 'no',
    ];
  });
  const limits = Object.entries(LIMIT_NAMES).map(([key, name]) => [name, LIMITS[key as keyof typeof LIMITS]]);
  return {
    [TRANSLATIONS_FILE]: translationsPage(),
    'README.md': withPart(read('README.md'), 'rules', table(['Rule', 'What it does', 'Config', 'Fix'], rules)),
    'docs/analysis.md': withPart(read('docs/analysis.md'), 'limits', table(['What', 'Limit'], limits)),
  };
}
