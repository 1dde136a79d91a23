import { testRule } from '../test/rule-tester.ts';

testRule('no-unchecked-status', {
  valid: [
    "execSync('make');",
    "export const f = () => spawnSync('make');",
    "report(spawnSync('make'));",
    "if (spawnSync('make').status) fail();",
    "const isInstalled = !spawnSync('make', ['-v']).error;",
    "exec('make', done);",
    "spawn('make').on('exit', (code) => done(code));",
    "spawn('server', [], { detached: true });",
    "const child = spawn('server'); later(() => child.kill());",
    "import { capture3 } from '@debash/runtime'; await capture3('make', [], { check: false });",
    "import { execa } from 'execa'; const { failed } = await execa('make', { reject: false });",
    "import { $ } from 'zx'; if ((await $`make`.nothrow()).exitCode) fail();",
    "import shell from 'shelljs'; shell.config.fatal = true; shell.exec('make');",
  ],
  invalid: [
    "«spawnSync»('make');",
    "console.log(«spawnSync»('make').stdout);",
    "«exec»('make');",
    "«exec»('make', (_error, out) => use(out));",
    "«spawn»('make').on('close', () => done());",
    "«spawn»('make').on('error', done);",
    "import { capture3 } from '@debash/runtime'; const { stdout } = await «capture3»('make');",
    "import { execa } from 'execa'; await «execa»('make', { reject: false });",
    "import { $ } from 'zx'; await «$»`make`.nothrow();",
    "import shell from 'shelljs'; use(shell.«exec»('make').stdout);",
    "import * as actions from '@actions/exec'; await actions.«exec»('make', [], { ignoreReturnCode: true });",
  ],
  messages: [
    [
      "exec('git push', () => done());",
      'If `git push` fails, the callback goes on as if it had worked. Check the error, its first parameter.',
    ],
  ],
});
