/** The environment after `NAME=value` with no `export`: a variable changes only if it is there already. */
export function reassign(env: NodeJS.ProcessEnv, values: Record<string, string>): NodeJS.ProcessEnv {
  return { ...env, ...Object.fromEntries(Object.entries(values).filter(([name]) => env[name] !== undefined)) };
}
