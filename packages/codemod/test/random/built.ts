const VALUES =
  'const [name, file, files, none] = JSON.parse(\'["main", "a b", ["x y", "z"], []]\'); const [on, off] = [name !== \'\', name === \'\'];';

const WORDS = [
  '-a',
  '-b 1',
  '${name}',
  '--name=${name}',
  '"${file}"',
  "'${file}'",
  '-m "${file} and ${name}"',
  '""',
  "${on ? '-x -y' : ''}",
  '${off ? `-f "${file}"` : "-g"}',
  '${files.map((each) => `"${each}"`).join(" ")}',
  '${none.map((each) => `-i "${each}"`).join(" ")}',
];

/** Pieces that a list cannot stand for. */
const SPOILERS = ['| tr a A', '"open', 'close"', '# rest', '*.txt', '$PAIR', '2>&1', '\\\\'];

/** A program that builds commands in steps, in functions or through wrappers, with careless spaces now and then. */
export function randomBuilt(random) {
  const { pick, oneIn } = random;
  const some = (make) => Array.from({ length: pick(1, 2, 3) }, make);
  const words = () => (oneIn(25) ? pick(...SPOILERS) : pick(...WORDS));
  const head = () => pick('show', 'show', 'show -h', 'env show', `show ${words()}`);
  const text = (inside) => `\`${inside}\``;
  const addition = () => text(`${oneIn(12) ? pick('', '  ') : ' '}${words()}${oneIn(8) ? ' ' : ''}`);
  const sometimes = (statement) =>
    pick(
      statement,
      `if (${pick('on', 'off')}) { ${statement} }`,
      `for (let at = 0; at < 2; at++) { ${statement} }`,
      `files.forEach(() => { ${statement} });`,
      `switch (name) { case 'main': ${statement} break; default: }`,
    );

  const step = (variable) =>
    sometimes(
      pick(
        `${variable} += ${addition()};`,
        `${variable} += ${addition()};`,
        `${variable} = ${variable} + ${addition()};`,
        `${variable} = ${text(`\${${variable}} ${words()}`)};`,
        `${variable} = ${text(`env \${${variable}}`)};`,
        `${variable} = ${text(head())};`,
        `seen.push(${start(variable)});`,
        `console.log(${text(`> \${${variable}}`)});`,
      ),
    );
  const start = (command) => `execSync(${command}).toString()`;
  const steps = () => `let cmd = ${text(head())}; ${some(() => step('cmd')).join(' ')}`;
  const item = () =>
    pick(text(words()), text(words()), `on && ${text(words())}`, `off ? ${text(words())} : ''`, 'name', 'null');
  const callers = (call) => some(() => `seen.push(${call()});`).join(' ');
  const command = () => text(`${head()} ${words()}`);

  const body = pick(
    () => `${steps()} seen.push(${start('cmd')});`,
    () => `${steps()} let other = cmd; ${step('other')} ${step('cmd')} seen.push(${start('other')}, ${start('cmd')});`,
    () =>
      `let flags = ''; ${some(() => sometimes(`flags += ${addition()};`)).join(' ')} if (flags) seen.push('some'); seen.push(${start(text('show${flags}'))});`,
    () =>
      `let cmd; if (${pick('on', 'off')}) cmd = ${command()}; ${pick('', `else cmd = ${command()};`, 'if (!cmd) return {};')} seen.push(${start('cmd')});`,
    () =>
      `${pick(`const parts = [${text(head())}];`, "const parts = []; parts.push('show');")} ${some(() => sometimes(`parts.${pick(`push(${item()})`, `push(${item()}, '-z')`, "unshift('env')")};`)).join(' ')} seen.push(${start(`parts${pick('', '.filter(Boolean)')}.join(' ')`)});`,
    () => `seen.push(${start(`['show', ${some(item).join(', ')}].filter(Boolean).join(' ')`)});`,
    () => `const base = ${command()}; ${callers(() => start(text(`\${base} ${words()}`)))}`,
    () =>
      `const build = () => { ${steps()} return cmd; }; let line = build(); ${step('line')} seen.push(${start('line')}); ${callers(() => start('build()'))}`,
    () =>
      `const sh = (command) => { ${oneIn(2) ? step('command') : ''} return ${start('command')}; }; ${steps()} seen.push(sh(cmd), sh(cmd)); ${callers(() => `sh(${command()})`)}`,
    () =>
      `const sh = (cmd, options) => execSync(cmd, options).toString(); const show = (args${pick('', " = ''", ', cwd')}) => { const line = ${text('show ${args}')}; ${pick('', 'console.log(line);')} return sh(line); }; ${callers(() => `show(${text(words())})`)}`,
    () =>
      `const sh = (cmd, args) => ${start(text('${cmd} ${args.join(" ")}'))}; ${callers(() => `sh('show', [${some(() => text(words())).join(', ')}])`)}`,
  )();
  return `${VALUES} const seen = []; try { ${body} } catch { seen.push('failed'); } return { seen };`;
}
