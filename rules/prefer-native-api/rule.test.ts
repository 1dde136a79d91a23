import { testRule } from '../test/rule-tester.ts';

testRule('prefer-native-api', {
  valid: [
    "execSync('make && echo done');",
    "execSync('sudo rm -rf /var/cache/app');",
    "execSync('ls -l');",
    "execSync('cat dump.sql | psql');",
    'execSync(\'ssh host "mkdir -p logs"\');',
    "execSync('for d in a b; do mkdir $d; done');",
    "execSync('test -f Makefile && make');",
  ],
  invalid: [
    "execSync('«mkdir -p out» && make');",
    'execSync(`«rm -rf "${folder}"»`);',
    "execSync('«cat notes.txt»');",
    "execSync('«echo 1 > flag»');",
    "execSync('«hostname»');",
    "execSync('«curl -s https://example.com»');",
  ],
  messages: [
    ["execSync('whoami');", '`whoami` needs a shell and POSIX tools. Node can do the same itself, with `node:os`.'],
  ],
});
