import { type FileResult, IDLE_COMMENT, isMendedByFix, type Message, type RunResult } from '../result.ts';

const SUPPRESSION = { kind: 'directive', justification: '' };

/** ESLint's result shape, with each finding's tier or its reason for having no fix. */
export function jsonReport({ files }: RunResult): string {
  return `${JSON.stringify(files.map(resultFor))}\n`;
}

function resultFor({ path, messages, hidden, troubles, applied }: FileResult) {
  const errors = messages.filter(({ severity }) => severity === 'error');
  const warnings = messages.filter(({ severity }) => severity === 'warn');
  return {
    filePath: path,
    messages: [
      ...troubles.map(({ message, at }) => ({
        ruleId: null,
        fatal: true,
        severity: 2,
        message,
        line: at?.line ?? 1,
        column: at?.column ?? 1,
      })),
      ...messages.map(findingFor),
    ],
    suppressedMessages: hidden.map((each) => ({ ...findingFor(each), suppressions: [SUPPRESSION] })),
    errorCount: errors.length + troubles.length,
    fatalErrorCount: troubles.length,
    warningCount: warnings.length,
    fixableErrorCount: errors.filter(isMendedByFix).length,
    fixableWarningCount: warnings.filter(isMendedByFix).length,
    usedDeprecatedRules: [],
    ...(applied.length > 0 && {
      rewrites: applied.map(({ rules, tier, title, changes, obstacles, at: { line, column } }) => ({
        ruleIds: rules.map((rule) => `debash/${rule}`),
        line,
        column,
        tier,
        title,
        changes,
        obstacles,
      })),
    }),
  };
}

function findingFor({ rule, severity, message, start, end, outlook, mockedBy }: Message) {
  return {
    ruleId: rule === IDLE_COMMENT ? null : `debash/${rule}`,
    severity: severity === 'error' ? 2 : 1,
    message,
    line: start.line,
    column: start.column,
    endLine: end.line,
    endColumn: end.column,
    ...outlook,
    mockedBy,
  };
}
