import { testRule } from '../test/rule-tester.ts';

testRule('no-needless-shell', {
  valid: [
    "spawnSync('git', ['status']);",
    "execSync('type node');",
    "execSync('sleep 5 & wait');",
    "execSync('git tag | sort');",
    "const sh = (command) => execSync(command); sh('git status'); sh('server & client');",
  ],
  invalid: [
    "execSync(«'git status'»);",
    "execSync(«'git fetch && git merge'»);",
    "use(spawnSync(«'make'», ['all'], { shell: true }));",
  ],
  messages: [
    [
      "execSync('git status');",
      '`git status` needs no shell. Start it directly, so that no text can ever be read as shell syntax.',
    ],
  ],
});
