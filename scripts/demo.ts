// Shows the findings and the diff for the sample project, and changes nothing.
import { spawnSync } from 'node:child_process';

function debash(...flags: string[]): { stdout: string; stderr: string } {
  const args = ['dist/debash.cjs', ...flags, 'fixtures/sample'];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  // The sample is meant to have findings, so 1 is the status of a run that worked.
  if (status !== 0 && status !== 1) throw new Error(`debash failed:\n${stderr}`);
  return { stdout, stderr };
}

console.log(debash().stdout);
const { stdout: patch, stderr: summary } = debash('--diff');
for (const part of patch.split(/^(?=diff --git )/m)) {
  const isCopy = /^diff --git \S*debash-runtime/.test(part);
  console.log(
    isCopy ? `(The patch also adds the ${part.split('\n').length} lines of the runtime that these use.)\n` : part,
  );
}
console.log(summary);
