import { dirname, join } from 'node:path';
import { isRecord, readSettings } from './config/json.ts';
import { ancestorsOf } from './find-up.ts';

const DEFAULT_NODE = 20;

/** Where a file's package says that it runs. */
export interface Platform {
  unix: boolean;
  /** The oldest major version. */
  node: number;
}

/** A package of a monorepo that does not say goes by what the packages around it say. */
export function platformOf(path: string): Platform {
  const manifests = [...ancestorsOf(dirname(path))]
    .map((folder) => readSettings(join(folder, 'package.json')))
    .filter(isRecord);
  const systems = [manifests[0]?.os ?? []].flat().map(String);
  const allowed = systems.filter((system) => !system.startsWith('!'));
  const range = manifests
    .map(({ engines }) => (isRecord(engines) ? engines.node : undefined))
    .find((each) => typeof each === 'string');
  return {
    unix: systems.includes('!win32') || (allowed.length > 0 && !allowed.some((each) => /^(win32|any)$/.test(each))),
    node: oldestMajorIn(range ?? ''),
  };
}

function oldestMajorIn(range: string): number {
  const majors = range.split('||').flatMap((alternative) => {
    const lowerBounds = alternative.replace(/<=?\s*\S+/g, '');
    return /\d+/.exec(lowerBounds)?.map(Number) ?? [];
  });
  return majors.length > 0 ? Math.min(...majors) : DEFAULT_NODE;
}
