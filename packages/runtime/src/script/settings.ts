import { readFileSync } from 'node:fs';
import { echoError } from './streams.ts';
import { abort } from './values.ts';

const SETTING =
  /\s*(export[ \t]+)?([A-Za-z_]\w*)=((?:'[^']*'|"(?:\\.|[^"\\`])*"|\\.|\$\{[^}]*\}|[^\s'"\\`;&|<>()])*)[ \t]*(?:;|(?=#|\r?\n|$))/sy;
const SETTING_PIECE = /'([^']*)'|"((?:\\.|[^"\\])*)"|((?:\\.|\$\{[^}]*\}|[^'"\\])+)/gs;

/**
 * `source` of a file that only sets variables. They go into `variables`, and into the environment if they are exported
 * or are there already. Gives 1 if the file cannot be read; one that holds a command ends the program.
 */
export function readSettings(
  file: string,
  variables: Record<string, string | undefined>,
  { exports = false, strict = false } = {},
): number {
  let text: string;
  try {
    text = readFileSync(file, 'utf8');
  } catch (error) {
    echoError((error as Error).message);
    return 1;
  }
  const skipped = /(?:\s+|#.*)*/y;
  for (let at = 0; ; at = SETTING.lastIndex) {
    skipped.lastIndex = at;
    skipped.test(text);
    if (skipped.lastIndex === text.length) return 0;
    SETTING.lastIndex = skipped.lastIndex;
    const refuse = () =>
      abort(`${file}:${text.slice(0, skipped.lastIndex).split('\n').length}: only NAME=value can be read here`);
    const [, exported, name = '', written = ''] = SETTING.exec(text) || refuse();
    const expand = (piece: string, escape: RegExp) =>
      piece.replace(
        /\\.|\$(?:\{(\w+)(?:(:?)-([^}$'"]*))?\}|([A-Za-z_]\w*)|[({\d@*#?$!])/gs,
        (token, braced, colon, fallback, bare) => {
          if (token.startsWith('\\')) return token === '\\\n' ? '' : token.replace(escape, '$1');
          const value = variables[braced || bare || refuse()];
          if (fallback !== undefined) return value === undefined || (colon && value === '') ? fallback : value;
          return value === undefined && strict ? abort(`${file}: ${braced || bare} is not set`) : value || '';
        },
      );
    const value = written.replace(SETTING_PIECE, (_, single?: string, double?: string, bare = '', position = 0) => {
      if (single !== undefined) return single;
      if (double !== undefined) return expand(double, /\\([$`"\\])/);
      return expand(position === 0 ? bare.replace(/^~(?=\/|$)/, '${HOME}') : bare, /\\(.)/s);
    });
    variables[name] = value;
    if (exports || exported || name in process.env) process.env[name] = value;
  }
}
