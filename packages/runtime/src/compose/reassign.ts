/** The environment after `NAME=value` with no `export`: a variable changes only if it is there already. */
export function reassign(env: NodeJS.ProcessEnv, values: Record<string, string>): NodeJS.ProcessEnv {
  const changed = { ...env };
  for (const name of Object.keys(values)) if (env[name] !== undefined) changed[name] = values[name];
  return changed;
}
