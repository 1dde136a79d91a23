// The code around a simple command: how a value arrives, and what is done with the result and with the error. Each
// program is correct as it stands, however the shell reads its value.

const TEXTS = [
  'main',
  'a.txt',
  'two words',
  '',
  '*.txt',
  '~',
  '~/a.txt',
  '  padded',
  'line\n',
  '"in quotes"',
  '-n',
  '12',
];

/** Each runs `use`, which is given the name of the value. `text` is a literal. */
const ARRIVALS = [
  (text, use) => `const name = ${text}; ${use('name')}`,
  (text, use) => `let file = 'other'; if (process.pid > 0) file = ${text}; ${use('file')}`,
  (text, use) => `const id = process.pid > 0 ? ${text} : 'other'; ${use('id')}`,
  (text, use) => `const branch = process.env.NONE || ${text}; ${use('branch')}`,
  (text, use) => `const settings = { git: { branch: ${text} } }; ${use('settings.git.branch')}`,
  (text, use) => `const { path = ${text} } = {}; ${use('path')}`,
  (text, use) => `const work = async (dir = ${text}) => { ${use('dir')} }; return work();`,
  (text, use) => `async function work(file) { ${use('file')} } await work('first'); return work(${text});`,
  (text, use) => `async function work({ file }) { ${use('file')} } return work({ file: ${text} });`,
  (text, use) => `async function work(file) { ${use('file')} } return Promise.all([${text}].map(work));`,
  (text, use) => `for (const name of [${text}]) { ${use('name')} }`,
  (text, use) =>
    `class Job { constructor(id) { this.id = id; } async go() { ${use('this.id')} } } return new Job(${text}).go();`,
  (text, use) => `const pathOf = () => ${text}; ${use('pathOf()')}`,
  (text, use) => `const files = [${text}, 'b.txt']; ${use("files.join(' ')")}`,
];

/** Values whose source says that they may be padded, empty or several. They are used without quotes. */
const SOURCES = [
  (use) => `const branch = execFileSync('say', ['main'], { encoding: 'utf8' }); ${use('branch')}`,
  (use) => `const pid = execFileSync('say', ['1 2']).toString().trim(); ${use('pid')}`,
  (use) => `const { stdout: id } = await run('say 7'); ${use('id')}`,
  (use) => `const [pid] = execFileSync('say', ['  4,5']).toString().split('\\n'); ${use('pid')}`,
  (use) => `const file = require('node:fs').readFileSync('name.txt', 'utf8'); ${use('file')}`,
  (use) => `const name = 'a  b'.split(' ')[1]; ${use('name')}`,
];

const PLACES = ['${V}', '${V}', '"${V}"', "'${V}'", '--to=${V}', 'sub/${V}', '"at ${V}"'];

const RESULTS = [
  '.trim()',
  '.trim().split("\\n")',
  '.split("\\n").filter(Boolean)',
  '.split("\\n")[0]',
  '.length',
  '.includes("a")',
  '.trim() === "yes"',
  '.trim() || "none"',
  '',
];

const FAILING = [
  'nope',
  'say a oops 3',
  'cat gone',
  'grep zzz a.txt',
  'rm gone',
  'cd gone && say a',
  "sh -c 'kill -9 $$'",
  'cat a.txt | grep -c zzz',
  './a.txt',
];
const PRINTING = [
  'cat a.txt | sort | uniq',
  'seq 3 | tail -n 1',
  'wc -l < b.txt',
  'cat b.txt | grep i',
  'test -d sub && echo yes || echo no',
  'seq 3 | grep 9 | sort',
];

/** Each looks at `error`, and gives what the program goes by. */
const HANDLERS = [
  'return { failed: true };',
  'return { failed: error.status === 127 };',
  'return { code: error.status || 0 };',
  'const { status } = error; return { big: status > 2 };',
  'const explain = (failure) => failure.status; return { why: explain(error) };',
  'return { missing: /not found/.test(error.message) };',
  'return { missing: String(error.stderr).includes("not found") };',
  'return { text: error.stdout.toString().trim() };',
  'return { http: error.code || 500 };',
  'try { throw error; } catch (again) { return { status: again.status }; }',
  'return Promise.reject(error).catch(({ status }) => ({ status }));',
  'switch (error.status) { case 1: return { no: true }; default: return { other: true }; }',
];

export function randomSurroundings({ pick, oneIn }) {
  if (oneIn(3)) {
    const command = JSON.stringify(pick(...FAILING, ...PRINTING));
    const call = `execSync(${command}, { encoding: 'utf8', stdio: 'pipe' })${pick(...RESULTS)}`;
    const work = pick(
      `const seen = ${call};`,
      `const read = () => ${call}; const seen = read();`,
      `const [seen] = [0].map(() => ${call});`,
    );
    return `try { ${work} return { seen }; } catch (error) { ${pick(...HANDLERS)} }`;
  }
  const isSource = oneIn(4);
  const place = isSource ? '${V}' : pick(...PLACES);
  const use = (name) => {
    const command = `\`${pick('show', 'show -x', 'cd sub && show', 'echo')} ${place.replace('V', name)}\``;
    const call = pick(`execSync(${command}).toString()`, `(await run(${command})).stdout`);
    return `try { return { seen: ${call}${pick(...RESULTS)} }; } catch { return { failed: true }; }`;
  };
  return isSource ? pick(...SOURCES)(use) : pick(...ARRIVALS)(JSON.stringify(pick(...TEXTS)), use);
}
