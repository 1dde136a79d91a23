import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { shellSplit } from '@debash/runtime';
import { parse } from 'yaml';
import { COMMONJS, project, ROOT } from '../test/project.ts';

const BLOCK = /^<!-- file: (.+) -->\n\n```\w+\n([^]*?)^```$|^```console\n([^]*?)^```$/gm;

/** Follows a page from top to bottom: saves each named file, runs each `$` line, and puts its output after it. */
function follow(page) {
  const sample = project();
  sample.link('eslint');
  const outputOf = (line) => {
    const [program, ...words] = shellSplit(line.replace(/^npx /, ''));
    const [file, args] =
      program === 'eslint' ? ['node', ['node_modules/eslint/bin/eslint.js', '--no-color', ...words]] : [program, words];
    const { stdout, stderr } =
      program === 'debash'
        ? sample.runWith({ terminal: { columns: 100 } }, ...words)
        : spawnSync(file, args, { cwd: sample.root, encoding: 'utf8' });
    const output = words.includes('json') ? JSON.stringify(JSON.parse(stdout), undefined, 2) : stdout + stderr;
    // The hash changes with every edit to the runtime.
    return output
      .replaceAll(sample.root, '/project')
      .replace(/hash=\w+/, 'hash=…')
      .trim();
  };
  const path = join(ROOT, 'docs', page);
  const text = readFileSync(path, 'utf8');
  const followed = text.replace(BLOCK, (block, name, content, session) => {
    if (name) sample.write({ [name]: content });
    const lines = session?.match(/(?<=^\$ ).*/gm).map((line) => `$ ${line}\n${outputOf(line)}\n`);
    return name ? block : `\`\`\`console\n${lines.join('\n')}\`\`\``;
  });
  if (process.env.UPDATE_DOCS) writeFileSync(path, followed);
  return { ...sample, followed, text: readFileSync(path, 'utf8') };
}

test.each(['command.md', 'adopting.md', 'editor.md'])(
  '%s shows what is printed (UPDATE_DOCS=1 rewrites it)',
  (page) => {
    const { text, followed } = follow(page);
    expect(text).toBe(followed);
    expect(followed).not.toMatch(/^debash: /m);
  },
);

test('each recipe fails on a new finding, and not on one in the baseline', () => {
  const { root, read, write, exec, path } = follow('adopting.md');
  exec('git', ['init', '-q']);
  chmodSync(path('.git/hooks/pre-commit'), 0o755);
  const commands = [
    parse(read('.github/workflows/debash.yml')).jobs.debash.steps.at(-1).run,
    parse(read('.gitlab-ci.yml')).debash.script.at(-1),
    `${parse(read('.pre-commit-config.yaml')).repos[0].hooks[0].entry} 'new file.js' deploy.js`,
    'git add ./*.js && git -c user.name=a -c user.email=a@example.com commit -m a',
  ];
  write({ 'new file.js': COMMONJS });
  for (const command of commands) {
    const { status, stdout, stderr } = spawnSync('sh', ['-c', command], { cwd: root, encoding: 'utf8' });
    expect([status, stdout + stderr]).toEqual([1, expect.stringContaining('new file.js')]);
    expect(stdout + stderr).not.toContain('deploy.js');
  }
  write({ 'new file.js': '' });
  expect(exec('sh', ['-c', commands.at(-1)])).toContain('2 files changed');
});
