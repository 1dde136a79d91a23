import { findings, testRule } from '../test/rule-tester.ts';

testRule('prefer-native-api', {
  valid: [
    "execSync('make && echo done');",
    "execSync('sudo rm -rf /var/cache/app');",
    "execSync('ls -l');",
    "execSync('curl -s https://example.com');",
    "execFileSync('sudo', ['sh', '-c', 'echo 1 > flag']);",
    "execSync('cat dump.sql | psql');",
    'execSync(\'ssh host "mkdir -p logs"\');',
    "execSync('for d in a b; do mkdir $d; done');",
    "execSync('test -f Makefile && make');",
  ],
  invalid: [
    "const make = (args) => execSync(`«mkdir ${args}»`, options); later(make); make('-p out');",
    "execSync('«mkdir -p out» && make');",
    'execSync(`«rm -rf "${folder}"»`);',
    "execSync('«cat notes.txt»');",
    "execSync('«echo 1 > flag»');",
    "execSync('«hostname»');",
  ],
  messages: [
    ["execSync('whoami');", '`whoami` needs a shell and POSIX tools. Node can do the same itself, with `node:os`.'],
  ],
});

test('fetch is advised under --strict, for a request only', () => {
  const code = "execSync('curl --version');\nexecSync('wget -q https://example.com');";
  expect(findings('prefer-native-api', code, { strict: true }).map(({ text }) => text)).toEqual([
    'wget -q https://example.com',
  ]);
});
