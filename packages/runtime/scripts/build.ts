// Run by `npm run build`, in the folder of the package.
import { resolve } from 'node:path';
import { buildPackage } from './build-package.ts';

buildPackage(process.cwd(), resolve('dist'));
