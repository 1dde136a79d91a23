import { testRule } from '../test/rule-tester.ts';

testRule('no-bashism', {
  valid: [
    "execSync('make > log 2>&1');",
    'execSync(\'grep "[[:alpha:]]" file\');',
    "execSync('prettier src/*.{js,ts}');",
    'execSync(\'bash -c "diff <(a) <(b)"\');',
    "execSync('diff <(a) <(b)', { shell: '/bin/bash' });",
    "execSync('diff <(a) <(b)', options);",
    "spawnSync('bash', ['-c', '[[ -f a ]]']);",
  ],
  invalid: [
    'execSync(\'jq . «<<<» "{}"\');',
    "execSync('make «&>» log');",
    "execSync('«[[» -f a ]] && make');",
    "execSync('«source» env.sh');",
    "execSync('set -o «pipefail»; a | b');",
    "execSync('mkdir «out/{a,b}»');",
    "spawnSync('sh', ['-c', 'cat «<(»a)']);",
  ],
  messages: [
    [
      "execSync('make &> log');",
      '`&>` is Bash syntax, and /bin/sh reads it as something else on Debian and Ubuntu. Write `> file 2>&1`, or ask for Bash by name.',
    ],
  ],
});
