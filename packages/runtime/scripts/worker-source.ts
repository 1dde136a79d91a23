import { buildSync } from 'esbuild';
import { join } from 'node:path';

/** The text of src/process/worker-source.ts, for the package in `folder`. */
export function workerSourceModule(folder: string): string {
  const { outputFiles } = buildSync({
    stdin: {
      contents: "import { serveJobs } from './worker.ts'; serveJobs();",
      resolveDir: join(folder, 'src/process'),
    },
    bundle: true,
    minify: true,
    platform: 'node',
    format: 'cjs',
    target: 'es2020',
    write: false,
  });
  return [
    "// Generated from the runtime's process/worker.ts by its `npm run generate`. Do not edit.",
    '',
    '/** The program of the worker, as text, so that no bundler or coverage tool can change it. */',
    '// prettier-ignore',
    `export const JOB_WORKER_SOURCE = ${JSON.stringify(outputFiles.map(({ text }) => text).join(''))};`,
    '',
  ].join('\n');
}
