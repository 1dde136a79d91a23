import { createProject, interpolationsOf } from '../index.ts';

function sitesIn(code) {
  const project = createProject();
  return project.mayMatter('/main.ts', code) ? project.callSites(project.open('/main.ts', code)) : [];
}

const from = (specifier, names = 'lib') => `import ${names} from '${specifier}';\n`;

test.each([
  from('tinyexec', '{ x }') + "x('du', [v], { nodeOptions: { shell: true } });",
  from('tinyexec', '{ x }') + "x('ls').pipe('sh', ['-c', `du ${v}`]);",
  from('promisify-child-process', '{ exec }') + 'exec(`du ${v}`);',
  from('node-pty', '* as pty') + "pty.spawn('bash', ['-c', `du ${v}`], { cols });",
  from('nano-spawn') + "lib('ls').pipe(`du ${v}`, { shell: true });",
  from('@npmcli/promise-spawn') + 'lib(`du ${v}`, [other], { shell: true });',
  from('@expo/spawn-async') + "lib('du', [v], { shell: true });",
  from('@vscode/sudo-prompt') + "lib.exec(`du ${v}`, { name: 'App' }, done);",
  from('teen_process', '{ exec }') + "exec('du', [v], { shell: true });",
  from('teen_process', '{ SubProcess }') + "const job = new SubProcess('sh', ['-c', `du ${v}`]); job.start();",
  from('shelljs') + "lib.cat('a').grep('b').exec(`du ${v}`);",
  from('shelljs') + "lib.cmd('sh', '-c', `du ${v}`, { cwd });",
  "require('shelljs/global'); cat('a').exec(`du ${v}`);",
  from('execa', '{ execa }') + "execa`ls`.pipe('du', [v], { shell: true });",
  from('npm:execa@9', '{ execaCommand }') + 'execaCommand(`du ${v}`, { shell: true });',
  from('dax', '$') + '$.raw`du ${v}`;',
  from('jsr:@david/dax@0.43', '{ $ }') + '$`du ${other} ${$.rawArg(v)}`;',
  from('dax', '{ build$ }') + 'const $ = build$({ extras }); $`sh -c ${`du ${v}`}`;',
  from('bun', '{ $ }') + '$`du ${other} ${{ raw: v }}`;',
  "Bun.spawn(['sh', '-c', `du ${v}`], { cwd });",
  "Bun.spawnSync({ cmd: ['sh', '-c', `du ${v}`] });",
  "const command = new Deno.Command('sh', { args: ['-c', `du ${v}`] }); command.spawn();",
  "const sh = (line) => new Deno.Command('sh', { args: ['-c', line] }).output(); sh(`du ${v}`);",
])('a value reaches the shell in %s', (code) => {
  const values = sitesIn(code).flatMap((site) => interpolationsOf(site).map(({ value }) => value.node.getText()));
  expect(values).toEqual(['v']);
});

test.each([
  [from('tinyexec', '{ x }') + "x('du', [v], { shell: true });", 'promised-result'],
  [from('tinyexec', '{ xSync }') + "xSync('du', [v], { throwOnError: true });", 'throws'],
  [from('nano-spawn') + "lib('du', [v]);", 'promise'],
  [from('shelljs') + "lib.cmd('du', v, { shell: true });", 'result'],
  [from('shelljs') + "lib.exec('du', { async: true });", 'callback'],
  [from('execa', '{ execaCommand }') + 'execaCommand(`du ${v}`, { reject: false });', 'promised-result'],
  [from('dax', '$') + '$`du ${v}`.quiet().noThrow();', 'promised-result'],
  ['Bun.$`du ${v}`;', 'promise'],
  ['Bun.$`du ${v}`.throws(true);', 'promise'],
  ['Bun.$.throws(false); Bun.$`du ${v}`;', 'promised-result'],
  [from('bun', '{ $ }') + '$.nothrow(); $`du ${v}`;', 'promised-result'],
  ["new Deno.Command('du', { args: [v] }).outputSync();", 'result'],
  [from('@debash/runtime', '{ spawnProgramSync }') + "spawnProgramSync('du', [v], { check: true });", 'result'],
  [from('@debash/runtime', '{ pipelineSync }') + "pipelineSync(stages, { check: 'last' });", 'throws'],
])('no value reaches a shell in %s, whose form is %s', (code, form) => {
  expect(sitesIn(code).map((site) => [site.api.form, interpolationsOf(site).length])).toEqual([[form, 0]]);
});

test.each([
  from('shelljs') + "/a/.exec(lib.cat('a')); database().exec(`select ${v}`);",
  from('execa', '{ execa }') + "createReadStream('a').pipe(output);",
  from('teen_process', '{ SubProcess }') + 'new Server(v).start();',
  'const Deno = fake(); new Deno.Command(v).output();',
])('no process is started in %s', (code) => {
  expect(sitesIn(code)).toEqual([]);
});
