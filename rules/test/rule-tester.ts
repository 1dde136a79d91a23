import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { project } from '../../packages/cli/test/project.ts';

const PRELUDE = "import { exec, execFileSync, execSync, fork, spawn, spawnSync } from 'node:child_process';\n";

/** The findings of one rule, each as the text that it underlines and its message. */
export function findings(rule, code, { strict = rule === 'no-needless-shell' } = {}) {
  const file = 'main.ts';
  const text = /['"](node:)?child_process['"]/.test(code) ? code : PRELUDE + code;
  const lines = text.split('\n');
  const choice = strict ? ['--strict'] : ['--rule', rule];
  const messages = project({ [file]: text }).messages(...choice, file);
  expect(messages.filter(({ ruleId }) => ruleId === null)).toEqual([]);
  return messages
    .filter(({ ruleId }) => ruleId === `debash/${rule}`)
    .map(({ line, column, endLine, endColumn, message }) => {
      return { text: lines[line - 1].slice(column - 1, endLine === line ? endColumn - 1 : undefined), message };
    });
}

/** In an invalid case, `«…»` marks what must be underlined. The examples of the rule's page are checked too. */
export function testRule(rule, { valid, invalid, messages }) {
  test.each(valid)('accepts %s', (code) => expect(findings(rule, code)).toEqual([]));

  test.each(invalid)('reports %s', (code) => {
    const marked = [...code.matchAll(/«(.*?)»/g)].map(([, text]) => text);
    expect(marked).not.toEqual([]);
    expect(findings(rule, code.replace(/[«»]/g, '')).map(({ text }) => text)).toEqual(marked);
  });

  test.each(messages)('explains %s', (code, message) => expect(findings(rule, code)[0].message).toBe(message));

  test('each wrong example of its page is reported, and no right one', () => {
    const page = readFileSync(join(__dirname, '..', rule, 'README.md'), 'utf8');
    const examples = (heading) => new RegExp(`## ${heading}\n\n\`\`\`ts\n([^]*?)\`\`\``).exec(page)[1].split('\n\n');
    for (const code of examples('Wrong')) expect([code, findings(rule, code).length > 0]).toEqual([code, true]);
    for (const code of examples('Right')) expect([code, findings(rule, code)]).toEqual([code, []]);
  });
}
