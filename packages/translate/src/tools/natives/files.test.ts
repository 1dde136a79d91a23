import { casesIn, compareEach, compareWithShell, FORMS } from './test/compare.ts';
import { Sandbox } from './test/tree.ts';

const sandbox = new Sandbox();
afterAll(() => sandbox.remove());

const tree = [
  ...['a', 'b :600', 'run :4755', 'hard = a', 'two words', '.hidden', 'empty/', 'shared/ :2775'],
  ...['d/', 'd/a :755', 'd/e/', 'd/e/f', 'd/up -> ../b'],
  ...['to-a -> a', 'to-d -> d', 'to-e -> d/e', 'dangling -> nowhere', 'loop -> loop'],
];

describe('mkdir and rmdir', () => {
  compareEach(
    sandbox,
    { tree },
    `
    mkdir new ; mkdir d ; mkdir x/y ; mkdir «» ; mkdir new/ ; mkdir d new a other ; mkdir dangling
    mkdir -p x/y/z ; mkdir -p d to-d ; mkdir -p a ; mkdir -p a/x ; mkdir -p dangling ; mkdir -p dangling/x
    mkdir -p «» ; mkdir -p x/../y ; mkdir -p x/. ; mkdir -p to-e/../new ; mkdir --parents shared/x/y ; mkdir -p -- -x
    rmdir empty ; rmdir empty/ ; rmdir d ; rmdir to-d ; rmdir missing empty ; rmdir empty/.
  `,
  );
});

describe('rm', () => {
  compareEach(
    sandbox,
    { tree },
    `
    rm a ; rm missing ; rm empty ; rm to-d ; rm dangling ; rm missing a d b ; rm «two words» ; rm «» ; rm a/ ; rm to-d/
    rm -f a ; rm -f missing ; rm -f d ; rm -f «» ; rm -f a/x ; rm -f a/ ; rm -f dangling ; rm -f to-* ; rm -f none*
    rm -r d ; rm -r missing ; rm -rf d ; rm -rf ./d ; rm -rf d/ ; rm -rf to-d ; rm -rf to-d/ ; rm -r to-d/ ; rm -rf loop
    rm -rf «» ; rm -rf . ; rm -rf «d/.» ; rm -rf «d/e/..» ; rm -rf d/e/../ a ; rm -rf to-e/../a ; rm -rf * ; rm -rf .*
    rm -rf dangling ; rm -rf loop/x ; rm d --recursive ; rm -r ../work/d ; rm -r ..//work/a
  `,
  );
});

describe('cp', () => {
  compareEach(
    sandbox,
    { tree },
    `
    cp a new ; cp run new ; cp run b ; cp b d ; cp b d/ ; cp b to-d ; cp a new/ ; cp a b d ; cp a b new ; cp d new
    cp a a ; cp a hard ; cp a to-a ; cp to-a new ; cp b to-a ; cp a dangling ; cp dangling new ; cp a missing b empty
    cp a d/a empty ; cp a a empty ; cp «» new ; cp a «» ; cp /dev/null a ; cp a loop ; cp -f a loop ; cp to-* empty
    cp -r d new ; cp -r d empty ; cp -r d/. empty ; cp -r d/e/.. empty ; cp -r d a ; cp -r d new/ ; cp -r d x/y
    cp -r to-d new ; cp -r «to-d/» new ; cp -r to-a a ; cp -r to-a b ; cp -r dangling to-a ; cp -r d d ; cp -r d .
    cp -r d dangling ; cp -r shared new ; cp -r d shared ; cp -R d d empty ; cp -r empty empty/in
  `,
  );
});

describe('mv', () => {
  compareEach(
    sandbox,
    { tree },
    `
    mv a new ; mv a b ; mv a d ; mv b to-d ; mv a new/ ; mv d new/ ; mv d empty ; mv d a ; mv d d/e ; mv a b new
    mv a a ; mv a hard ; mv to-a a ; mv to-a hard ; mv a to-a ; mv d/up b ; mv dangling new ; mv a missing b empty
    mv a d/a empty ; mv -f to-* empty ; mv d/. new ; mv to-d/ new ; mv «» new ; mv a «» ; mv a .
  `,
  );
});

describe('ln', () => {
  compareEach(
    sandbox,
    { tree },
    `
    ln -s a new ; ln -s missing new ; ln -s a b ; ln -s ../b d ; ln -s b to-d ; ln -s d/e ; ln -s a b empty ; ln -s a b new
    ln -sf a b ; ln -sf b b ; ln -sf a hard ; ln -sf a a ; ln -sf a to-a ; ln -sf empty to-d ; ln -sfn empty to-d
    ln -sn empty to-d ; ln -sfn a empty ; ln -sf e d ; ln -s «» new ; ln -s a new/ ; ln -sf a dangling ; ln -s x/ empty
  `,
  );
});

describe('touch', () => {
  compareEach(
    sandbox,
    { tree },
    `
    touch new ; touch a ; touch d ; touch to-a ; touch dangling ; touch x/y b ; touch new/ ; touch a/ ; touch «»
    touch -c new a ; touch -c x/y ; touch -c a/x ; touch loop
  `,
  );
});

describe('chmod', () => {
  compareEach(
    sandbox,
    { tree },
    `
    chmod 750 a ; chmod 0644 run ; chmod 00755 shared ; chmod +x a b ; chmod u+x,go-r a ; chmod +w b
    chmod a= run ; chmod g=u b ; chmod =r shared ; chmod g-s shared ; chmod +t d ; chmod 600 to-a ; chmod 600 dangling b
    chmod -R go-rwx d ; chmod -R a+rX b d ; chmod -R 700 to-d ; chmod «640» a ; chmod «rwx» a ; chmod «» a ; chmod -- -r a
  `,
  );
});

describe('ls', () => {
  compareEach(
    sandbox,
    { tree: [...tree, 'Z', 'é', '😀', '한', 'line\nbreak'] },
    `
    ls ; ls -1 d ; ls -a ; ls -A ; ls -aA ; ls empty ; ls a ; ls to-d ; ls dangling ; ls loop ; ls missing ; ls «» ; ls a/
    ls d empty ; ls empty b d a ; ls missing d ; ls d/* ; ls none* ; ls -d */ ; ls -d ; ls -d to-d loop ; ls d d
  `,
  );
});

describe('under another umask', () => {
  compareEach(
    sandbox,
    { tree, umask: 0o077 },
    `
    mkdir -p x/y ; touch new ; cp run new ; cp -r d new ; chmod +x a ; chmod =rw run ; chmod a+x a
  `,
  );
});

describe('with odd entries', () => {
  compareEach(
    sandbox,
    { tree: ['d/', 'd/bytes%', 'd/in%/', 'd/in%/x', 'd/pipe|'] },
    `
    rm -r d ; rm -rf d ; cp -r d new ; chmod -R go= d ; touch d/pipe
  `,
  );
});

describe('without permission', () => {
  const locked = [
    'a',
    'secret :000',
    'fixed :444',
    'd/',
    'd/a',
    'd/kept/ :555',
    'd/kept/x',
    'd/z',
    'shut/ :000',
    'shut/x',
    'void/ :000',
  ];
  compareEach(
    sandbox,
    { tree: locked, unprivileged: true },
    `
    rm fixed ; rm -r d/ ; rm -f shut/x ; mkdir -p d/kept/new ; touch fixed d/kept/new
    cp a fixed ; cp -f a fixed ; cp secret new ; cp -r d new ; cp -r shut new ; mv a fixed ; mv a d/kept ; ln -sf a d/kept/x
    chmod -R u+rwx shut ; chmod -R 000 d ; ls shut ; ls shut d
  `,
  );
});

describe('where plain Node differs as the manual says, the long helpers do not', () => {
  const forms = FORMS.filter(({ failure }) => failure !== 'any');
  const locked = ['a', 'd/', 'd/kept/ :555', 'd/kept/x', 'd/z', 'void/ :000'];

  test.each(casesIn('mkdir -p a/x new ; rm -rf d/e/../../d ; rm -rf a/x ; chmod 755 shared'))('%s', (command) =>
    compareWithShell(sandbox, command, { tree }, forms),
  );
  test.each(casesIn('rm -rf d a ; rm -rf void'))('%s', (command) =>
    compareWithShell(sandbox, command, { tree: locked, unprivileged: true }, forms),
  );
});
