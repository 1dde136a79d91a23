import { testRule } from '../test/rule-tester.ts';

testRule('no-masked-failure', {
  valid: [
    "execSync('make && make install');",
    'execSync(\'git log --format="%h | %s"\');',
    "execSync('echo hello | base64');",
    "execSync('git tag 2>/dev/null | sort');",
    "execSync('git tag | sort || true');",
    "execSync('java -version 2>&1 | grep version');",
    "execSync('set -o pipefail; git tag | sort', { shell: '/bin/bash' });",
    "spawnSync('bash', ['-o', 'pipefail', '-c', 'git tag | sort']);",
    "execSync('if git tag | grep -q rc; then make; fi');",
    "execSync('tag=$(git describe) && make');",
    'execSync(\'tar cf "$(date +%F).tar" .\');',
    "execSync('cd build && make');",
    "execSync('set -e; cd build; make');",
    "execSync('tasklist | findstr node');",
    "import { $ } from 'zx'; await $`git tag | sort`;",
    "execSync('make | gzip; exit ${PIPESTATUS[0]}', { shell: 'bash' });",
  ],
  invalid: [
    "execSync('«make» | gzip; set -o pipefail', { shell: 'bash' });",
    "execSync('«git tag» | sort | uniq');",
    "execSync('make && «npm test 2>&1» | tee log');",
    'execSync(`«git log ${count}» | wc -l`);',
    "execSync('kill «$(cat pidfile)»');",
    "execSync('«cd build»; make');",
    "const sh = (command) => execSync(command); sh('«git tag» | sort');",
    "const sorted = (command) => execSync(`«${command}» | sort`); sorted('git tag');",
  ],
  messages: [
    [
      "execSync('git tag | sort');",
      'If `git tag` fails, only the status of `sort` counts and the failure is lost. Run the stages so that each is checked.',
    ],
  ],
});
