import fc from 'fast-check';
import { isDeclined } from '../../outcome.ts';
import { compareWithShell, FORMS, nativeFor } from './test/compare.ts';
import { Sandbox } from './test/tree.ts';

const sandbox = new Sandbox();
afterAll(() => sandbox.remove());

const settings = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 40) };
const form = fc.constantFrom(...FORMS);
const name = fc.constantFrom('a', 'b', 'c');

const kind = fc.oneof(
  { weight: 3, arbitrary: fc.constantFrom('/', '/', '/ :700', '/ :2755') },
  { weight: 2, arbitrary: fc.constantFrom('', ' :600', ' :755') },
  { weight: 2, arbitrary: fc.constantFrom('a', 'b', 'c', 'a/b', 'b/a', '.', 'none').map((target) => ` -> ${target}`) },
  { weight: 1, arbitrary: fc.constant(undefined) },
);
const PLACES = ['a', 'b', 'c', 'a/a', 'a/b', 'b/a', 'b/c', 'c/a', 'a/b/a', 'b/a/b'];
const tree = fc.tuple(...PLACES.map(() => kind)).map((kinds) => {
  const folders = new Set(['']);
  return PLACES.flatMap((place, at) => {
    if (kinds[at] === undefined || !folders.has(place.slice(0, -2))) return [];
    if (kinds[at].startsWith('/')) folders.add(place);
    return [place + kinds[at]];
  });
});

// A path starts with a name and climbs at most one level, so it stays in the sandbox.
const path = fc
  .tuple(
    name,
    fc.constantFrom('', '', '', '', '/a', '/b', '/new', '/.', '/..', '/../b'),
    fc.constantFrom('', '', '', '/'),
  )
  .map((parts) => `«${parts.join('')}»`);

test.each([
  ['mkdir', ['', '-p'], 1],
  ['rmdir', [''], 1],
  ['rm', ['', '-f', '-r', '-rf'], 1],
  ['touch', ['', '-c'], 1],
  ['chmod', ['00711', '+x', 'go-r', '-R go=', '-R g+w'], 1],
  ['ls', ['', '-a', '-d'], 1],
  ['cp', ['', '-f', '-r', '-rf'], 2],
  ['mv', [''], 2],
  ['ln', ['-s', '-sf', '-sfn', '-sn'], 2],
])('%s on random trees', async (tool, flags, fewest) => {
  const paths = fc.array(path, { minLength: fewest, maxLength: fewest + 1 });
  await fc.assert(
    fc.asyncProperty(tree, fc.constantFrom(...flags), paths, form, (tree, flag, paths, form) =>
      compareWithShell(sandbox, [tool, flag, ...paths].join(' '), { tree }, [form]),
    ),
    settings,
  );
});

const textOf = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength }).map((all) => all.join(''));

test('chmod with random modes', async () => {
  const clause = fc.tuple(
    fc.constantFrom('', '', 'u', 'g', 'o', 'a', 'ug'),
    fc.constantFrom(...'+-='),
    textOf([...'rwxXstrwxug+-=', '', '755'], 3),
  );
  const symbolic = fc
    .array(
      clause.map((parts) => parts.join('')),
      { minLength: 1, maxLength: 2 },
    )
    .map((all) => all.join(','));
  const start = fc.integer({ min: 0, max: 0o7777 }).map((bits) => bits.toString(8));
  await fc.assert(
    fc.asyncProperty(
      fc.oneof(symbolic, symbolic, textOf([...'0012578'], 5)),
      start,
      fc.constantFrom(0, 0o022, 0o077),
      (mode, start, umask) =>
        compareWithShell(
          sandbox,
          `chmod -- «${mode}» file folder`,
          { tree: [`file :${start}`, `folder/ :${start}`], umask },
          FORMS.slice(0, 1),
        ),
    ),
    settings,
  );
});

test.each(['echo', 'printf'])('%s with random escapes', async (tool) => {
  const word = textOf([...'\\\\\\ntec01478x%sd- ', '%s', '%b', '%3s', '-n', '-e'], 5).map((text) => `'${text}'`);
  await fc.assert(
    fc.asyncProperty(
      fc.array(word, { minLength: 1, maxLength: 3 }),
      fc.constantFrom('sh', 'bash'),
      fc.boolean(),
      (words, dialect, escapes) => {
        const command = [tool, ...(escapes && tool === 'echo' ? ['-e'] : []), ...words].join(' ');
        fc.pre(!isDeclined(nativeFor(command, dialect)));
        return compareWithShell(sandbox, command, { dialect }, FORMS.slice(0, 1));
      },
    ),
    settings,
  );
});
