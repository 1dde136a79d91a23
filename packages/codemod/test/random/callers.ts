// The ways in which a program runs a command. Each gives the body of a function that returns all that it saw.

const STDIO = ["'inherit'", "'ignore'", "'pipe'", "['ignore', 'pipe', 'ignore']", "['pipe', 'pipe', 'inherit']"];

/** How a program reads each field of an error. Node leaves some out for a program that never started. */
const READS = {
  status: 'error.status',
  code: 'error.code',
  signal: 'error.signal || null',
  stdout: "String(error.stdout || '')",
  stderr: "String(error.stderr || '')",
};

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
  const fields = pick(
    [],
    [],
    [],
    [],
    ['stderr'],
    [status],
    [status, 'signal'],
    ['stdout'],
    [status, 'stdout', 'stderr'],
  );
  return `{ failed: true, ${fields.map((field) => `${field}: ${READS[field]}`).join(', ')} }`;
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
    `return ${call}.then(() => ({}));`,
    `return { ...(${call}) };`,
  );
  return `try { ${use} } catch (error) { return ${failure(random, 'code')}; }`;
}

function calledBack(random, command, isBash) {
  const callback = random.pick(
    '(error) => done({ failed: Boolean(error) })',
    '(error) => done({ failed: Boolean(error), code: error?.code })',
    '(error, stdout) => done({ failed: Boolean(error), stdout })',
    '(error, stdout) => done(error ? { failed: true } : { stdout: stdout.trim() })',
    '(_, stdout) => done({ stdout })',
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
  const seen = fields.map((field) => `${field}: result.${field}${field === 'status' ? '' : " || ''"}`).join(', ');
  return `const result = ${call}; return { failed: result.status !== 0, ${seen} };`;
}
