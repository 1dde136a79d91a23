import { FILTERS } from './filters/index.ts';
import { NATIVES } from './natives/index.ts';
import type { Tool } from './tool.ts';

export const TOOLS: readonly Tool[] = [...FILTERS, ...NATIVES];

const BY_NAME = new Map(TOOLS.flatMap((tool) => tool.names.map((name) => [name, tool] as const)));

export function findTool(name: string): Tool | undefined {
  return BY_NAME.get(name);
}
