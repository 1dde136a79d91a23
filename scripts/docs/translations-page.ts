import { TOOLS, type Tool } from '@debash/translate';

export const TRANSLATIONS_FILE = 'docs/translations.md';

const INTRODUCTION = `<!-- Made by \`npm run docs\` from the tables in packages/translate/src/tools. Edit those, not this page. -->

# Translations

These commands can run inside your program, with no process. A command with an option that is not listed here stays a
real process; the option is never ignored. If the command is built into the shell, the shell stays instead.

To see the code for a command line, and why any part of it stayed a process:

\`\`\`sh
npx debash translate 'ls logs | grep -v old | tail -n 2'
\`\`\`

- The translations are tested against dash, Bash, mawk and the GNU tools on Linux. They are untested on macOS, and on
  Windows only \`mkdir\`, \`cp\`, \`rm\` and \`which\` have been tried, under Wine.
- A file command becomes a function of \`node:fs\`, or a helper of a few lines, and fails with Node's own error. It stays
  a process if the program looks into that error, or if the function is newer than the package's \`engines.node\`.
- Synchronous code gets the \`…Sync\` twin of each function that has one.
- With a \`cwd\`, a path goes through \`join\` or \`pathIn\`, so that a missing folder is still a failure.
- A pattern such as \`logs/*.log\` becomes \`expandStars\`, any other \`expandGlob\`, and an unquoted \`$NAME\` becomes
  \`expandWords\`. They match as dash does, but by character and not by byte. They cannot name a file whose name is not UTF-8.
- \`cd\` does not search \`CDPATH\`.

## What follows the command

The code is simplified together with what the program does next. The result is the same for any output: none at all,
blank lines, or a last line with no newline.

<!-- prettier-ignore -->
| Filters | Then | Code, where \`text\` is their input |
| --- | --- | --- |
| \`grep -v rc \\| sort\` | \`.split('\\n').filter(Boolean)\` | \`text.split('\\n').filter((line) => line && !line.includes('rc')).sort()\` |
| \`head -n 1\` | \`.trim()\` | \`text.split('\\n')[0].trim()\` |
| \`wc -l\` | \`parseInt(…, 10)\` | \`text.split('\\n').length - 1\` |
| \`grep a \\| wc -l\` | \`.trim() !== '0'\` | \`text.split('\\n').some((line) => line.includes('a'))\` |
| \`sort\` | \`.trim().split('\\n')\` | \`trimLines(text.split('\\n').sort())\` |

\`trimLines\` keeps what \`.trim().split('\\n')\` does and a bare list would not: it strips the first line's indent, and
gives \`['']\` for no output. In TypeScript an item such as \`[0]\` gets a fallback, for \`noUncheckedIndexedAccess\`.

## Commands`;

/** The page that lists each tool and option that is translated. */
export function translationsPage(): string {
  const tools = [...TOOLS].sort((one, other) => (nameOf(one) < nameOf(other) ? -1 : 1));
  const contents = tools.map((tool) => `[\`${nameOf(tool)}\`](#${nameOf(tool)})`).join(', ');
  return `${[INTRODUCTION, contents, ...tools.flatMap(sectionOf)].join('\n\n')}\n`;
}

function sectionOf(tool: Tool): string[] {
  const aliases = tool.names.slice(1);
  const options = Object.values(tool.options).flatMap(({ flags, does }) =>
    does === undefined ? [] : [`- ${asCode(flags)}: ${does}`],
  );
  return [
    `## ${nameOf(tool)}`,
    ...(aliases.length > 0 ? [`Also ${asCode(aliases)}.`] : []),
    tool.summary,
    ...(options.length > 0 ? [options.join('\n')] : []),
  ];
}

function nameOf({ names: [name = ''] }: Tool): string {
  return name;
}

function asCode(words: readonly string[]): string {
  return words.map((word) => `\`${word}\``).join(', ');
}
