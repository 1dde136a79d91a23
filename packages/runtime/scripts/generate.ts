// Run by `npm run generate`, in the folder of the package.
import { writeFileSync } from 'node:fs';
import { workerSourceModule } from './worker-source.ts';

writeFileSync('src/process/worker-source.ts', workerSourceModule(process.cwd()));
