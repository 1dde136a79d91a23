import { testRule } from '../test/rule-tester.ts';

testRule('prefer-array-methods', {
  valid: [
    "execSync('journalctl -f | grep node | logger');",
    "execSync('pg_dump app | gzip');",
    'execSync(\'git log --grep="a | sort"\');',
    "execSync('grep -r TODO src');",
    "execSync('ls | sort --random-sort');",
    "execSync('grep x file | xargs kill');",
    "execSync('dir /b | sort');",
  ],
  invalid: [
    "execSync('git tag | «grep -v rc | sort»');",
    "execSync(`ps | «awk '{print $1}'»`);",
    "execSync('«wc -l file»');",
  ],
  messages: [
    [
      "execSync('git tag | sort | uniq');",
      '`sort` and `uniq` only filter text. Array methods do that without a process, and the same on every machine.',
    ],
  ],
});
