import { repositoryOf } from '../files/gitignore.ts';
import { pathFrom, type RunResult } from '../result.ts';

/** Workflow commands, which GitHub Actions shows on the changed lines. It reads paths from the top of the repository. */
export function githubReport({ files, cwd }: RunResult): string {
  const root = repositoryOf(cwd) ?? cwd;
  const commands = files.flatMap(({ path, messages, troubles }) => {
    const file = pathFrom(root, path);
    return [
      ...troubles.map(({ message, at }) =>
        command('error', { file, line: at?.line, col: at?.column, title: 'debash' }, message),
      ),
      ...messages.map(({ rule, severity, message, start, end }) => {
        // GitHub refuses columns on a span of several lines.
        const columns = start.line === end.line && { col: start.column, endColumn: end.column };
        const properties = { file, line: start.line, endLine: end.line, ...columns, title: `debash/${rule}` };
        return command(severity === 'error' ? 'error' : 'warning', properties, message);
      }),
    ];
  });
  return commands.join('');
}

function command(level: string, properties: Record<string, string | number | undefined>, message: string): string {
  const pairs = Object.entries(properties).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}`,
  );
  return `::${level} ${pairs.join(',')}::${message.replace(/[%\r\n]/g, encodeURIComponent)}\n`;
}
