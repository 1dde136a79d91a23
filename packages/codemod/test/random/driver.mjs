// Runs each case of a generated program in a fresh folder, and writes down all that can be seen of it.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const [program, folder, report] = process.argv.slice(2);
const { cases, files } = createRequire(program)(program);

function prepare() {
  process.chdir(dirname(folder));
  fs.rmSync(folder, { recursive: true, force: true });
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), text);
  }
  fs.symlinkSync('sub/sub', join(folder, 'link'));
  process.chdir(folder);
}

function filesIn(path) {
  return fs.readdirSync(path, { withFileTypes: true }).flatMap((entry) => {
    const name = join(path, entry.name);
    if (entry.isDirectory()) return [[name, null], ...filesIn(name)];
    return [[name, entry.isFile() ? fs.readFileSync(name, 'utf8') : 'a link']];
  });
}

async function main() {
  const runs = [];
  for (const each of cases) {
    prepare();
    const seen = await each().catch((error) => ({ crashed: String(error) }));
    runs.push({ seen, files: Object.fromEntries(filesIn('.')) });
    for (const stream of [process.stdout, process.stderr]) stream.write('\0');
  }
  fs.writeFileSync(
    report,
    JSON.stringify(runs, (_, value) => (value?.type === 'Buffer' ? { bytes: `${Buffer.from(value)}` } : value)),
  );
}

main();
