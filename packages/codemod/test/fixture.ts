import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../cli/test/project.ts';

const FOLDER = join(ROOT, 'fixtures/programs');
const SECTION = /^## (.+)\n\n`{4}(\w*)\n([^]*?)^`{4}$/gm;

/** Each page of `fixtures/programs`, with its sections by their headings. */
export function readFixtures() {
  return readdirSync(FOLDER).map((page) => {
    const text = readFileSync(join(FOLDER, page), 'utf8');
    const matches = [...text.matchAll(SECTION)];
    const sections = Object.fromEntries(matches.map(([, heading, , body]) => [heading, body]));
    const [[, , extension]] = matches;
    const name = page.replace(/\.md$/, '');
    return {
      name,
      file: `${name}.${extension}`,
      isUnsafe: name.startsWith('unsafe-'),
      sections,
      update(generated) {
        const all = Object.entries({ ...sections, ...generated }).filter(([, body]) => body !== undefined);
        const blocks = all.map(([heading, body]) => {
          const language = heading === 'Program' || heading === 'Fixed' ? extension : 'text';
          return `## ${heading}\n\n\`\`\`\`${language}\n${body}\`\`\`\`\n`;
        });
        writeFileSync(join(FOLDER, page), text.slice(0, text.indexOf('## ')) + blocks.join('\n'));
        Object.assign(sections, generated);
      },
    };
  });
}
