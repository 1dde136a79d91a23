// The ways in which a program runs a command. Each gives the body of a function that returns all that it saw.

const STDIO = ["'inherit'", "'ignore'", "'pipe'", "['ignore', 'pipe', 'ignore']", "['pipe', 'pipe', 'inherit']"];

/** Fields that Node leaves out for a command that never started, where the runtime's error has them, empty. */
const ABSENT = { signal: ' ?? null', output: ' ?? [null, null, null]' };

/** The body is one line, by which its fix is found. */
export function randomCaller(random, { text: command, readsInput }, isBash) {
  // Nothing ends the input of an asynchronous call.
  const later = readsInput ? [] : [awaiting, awaiting, calledBack, calledBack];
  const form = random.pick(throwing, throwing, throwing, spawning, ...later);
  return form(random, JSON.stringify(command), isBash);
}

function options({ pick, oneIn }, isSync, more) {
  const entries = [
    oneIn(5) && `cwd: '${pick('sub', 'sub', 'link', 'gone')}'`,
    oneIn(6) && `env: { ${pick('...process.env', 'PATH: process.env.PATH, HOME: process.env.HOME')}, X: 'given' }`,
    oneIn(12) && 'timeout: 60000',
    isSync && oneIn(10) && "input: 'b\\na\\n'",
    ...more,
  ];
  return `{ ${entries.filter(Boolean).join(', ')} }`;
}

function failure({ pick }, status) {
  const rare = status === 'status' ? ['output'] : ['stderr'];
  const fields = pick([], [], rare, [status], [status, 'signal'], [status, 'stdout'], [status, 'stdout', 'stderr']);
  return `{ failed: true, ${fields.map((field) => `${field}: error.${field}${ABSENT[field] ?? ''}`).join(', ')} }`;
}

function throwing(random, command, isBash) {
  const { pick, oneIn } = random;
  const more = [oneIn(2) && "encoding: 'utf8'", oneIn(3) && `stdio: ${pick(...STDIO)}`];
  const call = oneIn(4)
    ? `execFileSync('${isBash ? 'bash' : 'sh'}', ['-c', ${command}], ${options(random, true, more)})`
    : `execSync(${command}, ${options(random, true, [...more, isBash && "shell: '/bin/bash'"])})`;
  const use = pick(
    `${call}; return {};`,
    `const stdout = ${call}; return { stdout };`,
    `const stdout = ${call}; return { stdout };`,
    more[1] ? `return { stdout: ${call} };` : `const stdout = ${call}.toString().trim(); return { stdout };`,
  );
  return `try { ${use} } catch (error) { return ${failure(random, 'status')}; }`;
}

function awaiting(random, command, isBash) {
  const call = `await run(${command}, ${options(random, false, [isBash && "shell: '/bin/bash'"])})`;
  const use = random.pick(
    `${call}; return {};`,
    `const { stdout } = ${call}; return { stdout };`,
    `const { stdout, stderr } = ${call}; return { stdout, stderr };`,
  );
  return `try { ${use} } catch (error) { return ${failure(random, 'code')}; }`;
}

function calledBack(random, command, isBash) {
  const callback = random.pick(
    '(error) => done({ failed: Boolean(error) })',
    '(error) => done({ failed: Boolean(error), code: error?.code })',
    '(error, stdout) => done({ failed: Boolean(error), stdout })',
    '(error, stdout, stderr) => done({ failed: Boolean(error), code: error?.code, stdout, stderr })',
  );
  const given = options(random, false, [isBash && "shell: '/bin/bash'"]);
  return `return new Promise((done) => { exec(${command}, ${given}, ${callback}); });`;
}

function spawning(random, command, isBash) {
  const { pick, oneIn } = random;
  const more = [!oneIn(4) && "encoding: 'utf8'", oneIn(4) && `stdio: ${pick(...STDIO)}`];
  const call = oneIn(2)
    ? `spawnSync('${isBash ? 'bash' : 'sh'}', ['-c', ${command}], ${options(random, true, more)})`
    : `spawnSync(${command}, ${options(random, true, [...more, `shell: ${isBash ? "'/bin/bash'" : true}`])})`;
  const fields = pick(['status'], ['status', 'stdout'], ['status', 'signal', 'stdout', 'stderr']);
  const seen = fields.map((field) => `${field}: result.${field}`).join(', ');
  return `const result = ${call}; return { failed: result.status !== 0, ${seen} };`;
}
