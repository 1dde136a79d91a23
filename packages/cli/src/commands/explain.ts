import { readFileSync } from 'node:fs';
import { describeUnknownRule, findRule, pageOf, RULES } from '@debash/engine';
import { Failure } from '../failure.ts';
import { type Colors, colorsFor, type Terminal } from '../terminal.ts';

export function explain(name: string | undefined, { stdout, env }: Terminal): number {
  const colors = colorsFor(stdout, env);
  if (name === undefined) {
    for (const { name: each, description, recommended } of RULES) {
      stdout.write(`${colors.bold(each)}${recommended ? '' : ' (with --strict)'}\n  ${description}\n`);
    }
    return 0;
  }
  const rule = findRule(name);
  if (!rule) throw new Failure(describeUnknownRule(name));
  stdout.write(highlighted(readFileSync(pageOf(rule), 'utf8'), colors));
  return 0;
}

function highlighted(markdown: string, colors: Colors): string {
  return markdown
    .replace(/^<!--.*-->\r?\n(\r?\n)?/gm, '')
    .replace(/^```[^]*?^```|^#+ .*/gm, (part) => (part.startsWith('#') ? colors.bold(part) : colors.cyan(part)));
}
