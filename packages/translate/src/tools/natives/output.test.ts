import { spawnSync } from 'node:child_process';
import { isDeclined } from '../../outcome.ts';
import { findOption } from '../options.ts';
import { NATIVES } from './index.ts';
import { casesIn, codeFor, nativeFor } from './test/compare.ts';

test.each([
  ['mkdir -p «a»', {}, 'mkdirSync(value0, { recursive: true })'],
  ['mkdir -p out', { async: true }, "await mkdir('out', { recursive: true })"],
  [
    'mkdir -p a b',
    { failure: 'ignored', options: true },
    "makeFoldersSync(['a', 'b'], { recursive: true, cwd, check: false })",
  ],
  ['rm -rf dist', {}, "rmSync('dist', { recursive: true, force: true })"],
  ['rm «a»', {}, 'unlinkSync(value0)'],
  ['rm -rf «a»/dist', {}, 'rmSync(`${value0}/dist`, { recursive: true, force: true })'],
  ['rm -f logs/*.log', {}, "forEachPathSync(expandStars('logs/*.log'), removeFileSync)"],
  ['cp -r «a»/lib out', { async: true }, "await copyPath(`${value0}/lib`, 'out', '-R')"],
  ['chmod +x run', {}, "adjustModeSync('run', '+x')"],
  ['chmod 755 run', { async: true }, "await chmod('run', '755')"],
  ['mkdir -p out', { options: true }, "mkdirSync(pathIn(cwd, 'out'), { recursive: true })"],
  ['test -d «a»', {}, 'failIfNot(existsSync(value0) && statSync(value0).isDirectory())'],
  ['test -e «a»', { async: true }, 'await rejectIfNot(() => existsSync(value0))'],
  ['echo "to «a»" now', {}, '`to ${value0} now\\n`'],
  ['which git', {}, "`${locateProgramSync('git')}\\n`"],
  ['dirname a/b', {}, "`${dirname('a/b')}\\n`"],
  ['mktemp -d', {}, "`${mkdtempSync(join(tmpdir(), 'tmp.'))}\\n`"],
  ['uuidgen', {}, '`${randomUUID()}\\n`'],
  ['sleep 2m', { async: true }, 'await pause(120)'],
])('%s reads well', (command, form, code) => {
  expect(codeFor(command, form)).toBe(code);
});

// The code is printed and never run.
test.each(['/', '//', '.', '..', './', './.', './..', 'a/..', 'a/', "''", '«a»', '«a»/', '«a».', '~'])(
  'rm -rf %s keeps the refusals of rm',
  (path) => {
    expect(codeFor(`rm -rf ${path}`)).toMatch(/^removeTreeSync\(/);
  },
);

test.each(
  casesIn(String.raw`
    mkdir ; mkdir -m 700 a ; mkdir -v a ; rm -i a ; rm -f ; rm -f $FILES ; rm -f -- $FILES ; rm --no-preserve-root a ; rmdir -p a/b
    cp a ; cp -a a b ; cp -p a b ; cp -n a b ; cp -r a/ b ; cp a b* ; cp /dev/stdin a ; mv -n a b ; mv * ; ln a b ; ln -sr a b
    touch -d now a ; touch - ; chmod -x a ; chmod rwx a ; chmod 755 ; ls -l ; ls -t ; which a b ; which -a a ; command ls
    hostname -f ; hostname name ; whoami x ; basename ; basename * ; dirname a b ; mktemp -t x ; mktemp name ; sleep 1 2 ; sleep soon
    uuidgen -t ; pwd x ; echo -e a ; echo -n -n ; echo -«a» ; echo 'a\c' ; echo '\0303' ; echo 'a\'«b» ; printf ; printf «a»
    printf %f 1 ; printf %d «a» ; printf %d 010 ; printf %5s «a» ; printf a b ; printf %s%s * ; printf -v a b ; printf 50%
    [ -f a ; [ -f $A ] ; [ -f *.txt ] ; [ 1 -eq 1 ] ; [ a == a ] ; [ -f a -a -f b ] ; test -t 1 ; test «a» b ; test -f /dev/stdin
  `),
)('%s is declined', (command) => {
  expect(isDeclined(nativeFor(command))).toBe(true);
});

test.each(NATIVES)('no flag of $names is listed twice', ({ options }) => {
  const flags = Object.values(options).flatMap((option) => option.flags);
  expect(flags).toEqual([...new Set(flags)]);
});

const hasGnuTools = spawnSync('ls', ['--version']).status === 0;

(hasGnuTools ? test : test.skip).each(
  'basename chmod cp dirname ln ls mkdir mktemp mv rm rmdir sleep touch whoami'.split(' '),
)('the table of %s has every option in its --help', (name) => {
  const { options } = NATIVES.find(({ names }) => names.includes(name));
  const help = spawnSync(name, ['--help'], { encoding: 'utf8', env: { ...process.env, LC_ALL: 'C' } }).stdout;
  const flags = help.match(/(?<=^ {2,6}(?:-[\w-]+, )*)-[\w-]+/gm);
  expect(flags).toContain('--help');
  expect(flags.filter((flag) => findOption(options, flag) === undefined)).toEqual([]);
});
