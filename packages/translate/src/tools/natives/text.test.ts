import { compareEach } from './test/compare.ts';
import { Sandbox } from './test/tree.ts';

const sandbox = new Sandbox();
afterAll(() => sandbox.remove());

const tree = ['a', 'b', 'blank', 'run :755', 'd/', 'to-d -> d', 'dangling -> nowhere', 'here -> .'];
const env = { WORDS: ' one\t two  b* ', NONE: '' };

describe.each(['sh', 'bash'])('in %s', (dialect) => {
  compareEach(
    sandbox,
    { tree, env, dialect },
    String.raw`
    echo ; echo a  "b  c" '' d ; echo -n ; echo -n a b ; echo a -n ; echo - a ; echo -- a ; echo -x ; echo --help ; echo é😀
    echo 'a\nb\tc\\d' ; echo '\a\b\f\r\v\e' ; echo '\0101\101\0\08\q' ; echo «a  b» x«*»y ; echo * ; echo x none* y
    echo $WORDS ; echo a $NONE b ; echo $NONE «v» ; echo "$WORDS" ; echo '$x' '"' "'" ; echo «»
    printf a ; printf '' ; printf 'a\nb\\\101\0101\e\q' ; printf '100%%\n' ; printf '%s' ; printf -- '-%s\n' a
    printf '%s-%s\n' a b c ; printf '%s\n' «a\nb%d» 'c\n' ; printf '%b|' 'a\tb' '\0101' ; printf '%d %i\n' 12 -3 ''
    printf '%5s|%-5s|%05d|%-4d|' é b -42 7 ; printf '<%s>\n' * ; printf '%s\n' $WORDS ; printf '[%s]' $NONE
  `,
  );
});

describe('test and pwd', () => {
  compareEach(
    sandbox,
    { tree, env },
    `
    true ; : ignored ; false ; test ; test a ; test '' ; test «» ; test -n ; [ ] ; [ ! ] ; [ ! a ] ; [ ! '' ]
    test -e a ; test -e dangling ; test -e a/ ; test -e «» ; test -f a ; test -f d ; test -f «» ; test -d to-d ; test -d a
    test -L dangling ; test -h to-d/ ; test -s a ; test -s blank ; test -r a ; test -w missing ; test -x run ; test -x a
    [ ! -f a ] ; [ ! -e missing ] ; [ -z «» ] ; [ -n "$NONE" ] ; [ -z a ] ; [ «a» = a ] ; [ «a» != «b» ] ; [ ! «a» = b ]
    [ a = b ] ; [ «-f» = -f ] ; [ ! = ! ] ; pwd ; pwd -P
  `,
  );
});

describe('in Bash only', () => {
  compareEach(
    sandbox,
    { dialect: 'bash' },
    String.raw`
    echo -e 'a\nb\x41\0101\q' ; echo -ne 'a\tb' ; echo -e -E 'a\tb' ; echo -n -n a ; echo 'a\c' ; printf '\x41' ; [ «a» == a ]
  `,
  );
});

describe('with a PWD', () => {
  for (const name of ['here', 'to-d', 'missing']) {
    compareEach(sandbox, { tree, env: { PWD: `${sandbox.work}/${name}` } }, 'pwd ; pwd -P ; pwd -PL');
  }
});

describe('names', () => {
  compareEach(
    sandbox,
    {},
    `
    basename a/b.txt ; basename «a/b.txt» .txt ; basename a/b// ; basename / ; basename // ; basename «» ; basename .txt .txt
    basename a/b/ b ; basename a/b a/b ; basename a-x -x ; dirname a/b/c ; dirname a ; dirname /a ; dirname / ; dirname //a
    dirname a//b// ; dirname «» ; dirname a/ ; dirname a/. ; hostname ; hostname -s ; whoami
    sleep 0 ; sleep 0.001s ; sleep «1e-3» ; sleep «NaN» ; sleep «»
  `,
  );
});

describe('programs', () => {
  const programs = ['one/', 'one/tool :644', 'one/folder/', 'two/', 'two/tool :755', 'two/folder :755', 'local :755'];
  for (const PATH of ['one:two/:/usr/bin:/bin', '/usr/bin:/bin:', undefined]) {
    compareEach(
      sandbox,
      { tree: programs, env: { PATH } },
      `
      which tool ; which «folder» ; which local ; which sh ; which missing ; which «» ; which two/tool ; which one/tool
      command -v tool ; command -v local ; command -v sh ; command -v «cd» ; command -v «if» ; command -v «» ; command -v one/tool
    `,
    );
  }
});

describe('mktemp', () => {
  const mask = (text) => text.replace(/(?<=tmp\.|made-)[A-Za-z0-9]+/, (letters) => 'X'.repeat(letters.length));
  compareEach(
    sandbox,
    { tree, mask, env: { TMPDIR: `${sandbox.work}/d/` } },
    `
    mktemp ; mktemp made-XXX ; mktemp -d «d»/made-XXXXXX ; mktemp missing/made-XXX
  `,
  );
});
