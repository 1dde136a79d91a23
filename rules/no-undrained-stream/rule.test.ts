import { testRule } from '../test/rule-tester.ts';

testRule('no-undrained-stream', {
  valid: [
    "spawn('make', [], { stdio: 'ignore' });",
    "spawn('make', [], options);",
    "spawn('sleep', ['1']);",
    "fork('worker.js');",
    "export const start = () => spawn('make');",
    "const { stdout, stderr } = spawn('make'); use(stdout, stderr);",
    "spawn('make', [], { stdio: ['ignore', 'pipe', 'inherit'] }).stdout.on('data', use);",
  ],
  invalid: [
    "import { once } from 'node:events'; await once(«spawn»('make'), 'close');",
    "«spawn»('make').on('close', done);",
    "«spawn»('make').stdout.on('data', use);",
    "«spawn»('make', [], { stdio: ['ignore', 'pipe', 'inherit'] }).stdout.on('end', done);",
    "«fork»('worker.js', [], { silent: true });",
    "import { popen2 } from '@debash/runtime'; await «popen2»('make').status;",
  ],
  messages: [
    [
      "spawn('make').stdout.resume();",
      "Nothing reads the `stderr` of `make`, so it will hang once a pipe is full. Read it, or set `stdio` to 'inherit' or 'ignore'.",
    ],
  ],
});
