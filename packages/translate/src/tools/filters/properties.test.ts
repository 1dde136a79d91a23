import { filtersOf } from './test/differential.ts';
import { runTrials, TRIALS } from './test/properties.ts';

test.each(Object.entries(TRIALS))('random %s: declined with a reason, or the same as the tools', (kind, trials) => {
  // Most garbled text is declined, which costs no process.
  const { translated, failure } = runTrials(trials, 1, kind.startsWith('garbled') ? 120 : 20);
  expect(failure).toBeUndefined();
  expect(translated).toBeGreaterThan(0);
});

test.each([
  ['nested groups', `grep -E '${'('.repeat(450)}a${')'.repeat(450)}'`],
  ['nested Perl groups', `grep -P '${'('.repeat(450)}a${')'.repeat(450)}'`],
  ['nested counts', `grep -E '((a{1,999}){1,999}){1,999}b'`],
  ['stacked repeats', `grep -oE 'a${'*'.repeat(900)}b'`],
  ['an open bracket', `sed 's/${'[[:a:]'.repeat(300)}'`],
  ['an open awk bracket', `awk '/[${'[:alpha:]'.repeat(90)}/'`],
  ['nested blocks', `sed -n '${'{'.repeat(900)}p${'}'.repeat(900)}'`],
  ['nested parentheses', `awk '{print ${'('.repeat(450)}1${')'.repeat(450)}}'`],
  ['doubling values', `awk '{x = $1; ${'x = x x; '.repeat(90)}print x}'`],
])('%s end in a reason', (_, pipeline) => {
  expect(filtersOf(pipeline)).toMatchObject({ kind: 'declined' });
});
