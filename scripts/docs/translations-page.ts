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

- The translations are tested against dash, Bash, mawk and the GNU tools on Linux. They are untested on macOS and Windows.
- A function from Node, such as \`mkdirSync\`, is called directly only where the call has no \`cwd\` and the program does not
  look into the error. Elsewhere a function of the runtime throws with the tool's own status.
- Synchronous code gets the \`…Sync\` twin of each function that has one.
- Patterns such as \`*.log\` become \`expandGlob\`, and an unquoted \`$NAME\` becomes \`expandWords\`. They match as dash does,
  but by character and not by byte. They cannot name a file whose name is not UTF-8.
- \`cd\` does not search \`CDPATH\`.`;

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
