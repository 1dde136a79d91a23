import { project } from '../../cli/test/project.ts';
import { createProject } from '../src/index.ts';

/** Writes the files to a folder of their own, and analyses the first. */
export function analyse(files) {
  const [[name, text]] = Object.entries(files);
  const { path } = project({ 'package.json': '{ "private": true }', ...files });
  const analysis = createProject();
  const unit = analysis.open(path(name), text);
  return { unit, sites: analysis.callSites(unit), path };
}
