import { createHash } from 'node:crypto';
import { repositoryOf } from '../files/gitignore.ts';
import { type Message, pathFrom, REACHES_SHELL, type RunResult } from '../result.ts';

/** GitLab's code quality report, with paths from the top of the repository. */
export function gitlabReport({ files, cwd }: RunResult): string {
  const root = repositoryOf(cwd) ?? cwd;
  const seen = new Map<string, number>();
  // GitLab tells new findings from old by this, so it must be unique, and stay when lines move.
  const fingerprintOf = (...parts: string[]) => {
    const identity = JSON.stringify(parts);
    seen.set(identity, (seen.get(identity) ?? 0) + 1);
    return createHash('sha256')
      .update(`${identity}${seen.get(identity)}`)
      .digest('hex');
  };
  const issues = files.flatMap((file) => {
    const path = pathFrom(root, file.path);
    return [
      ...file.troubles.map(({ message, at }) => ({
        description: message,
        check_name: 'debash',
        fingerprint: fingerprintOf(path, message),
        severity: 'blocker',
        location: { path, lines: { begin: at?.line ?? 1 } },
      })),
      ...file.messages.map((finding) => ({
        description: finding.message,
        check_name: `debash/${finding.rule}`,
        fingerprint: fingerprintOf(path, finding.rule, finding.call),
        severity: severityOf(finding),
        location: { path, lines: { begin: finding.start.line, end: finding.end.line } },
      })),
    ];
  });
  return `${JSON.stringify(issues, undefined, 2)}\n`;
}

function severityOf({ rule, severity }: Message): string {
  if (severity === 'warn') return 'minor';
  return rule === REACHES_SHELL ? 'critical' : 'major';
}
