/** Past these limits a value is simply unknown, so that analysis ends on any input. */
export const LIMITS = {
  /** Names, properties and calls followed one inside the other. */
  depth: 120,
  /** Steps spent on one question, such as the text of one command. */
  steps: 2000,
  /** Things that one expression may be, and items in one list. */
  values: 256,
  /** Nodes in the `Text` of one value. */
  textSize: 1000,
  /** Command lines that one call may run, and strings that one value may be. */
  alternatives: 32,
  /** Calls of a function, or assignments to a variable, whose values are read. */
  sources: 64,
  /** Wrappers around wrappers. */
  wrapperDepth: 12,
  /** Functions that call one another, followed in search of a wrapper. */
  callDepth: 60,
  /** Steps spent on finding what one callee is. */
  calleeSteps: 150,
  /** Steps spent on following one value to all its uses. */
  flowSteps: 3000,
  /** Objects, lists, promises and functions around a value that is followed. */
  layers: 7,
  /** Calls that a value has gone into, and that are remembered for its return. */
  entries: 4,
  /** Functions whose callers in other files are read, as evidence about one value. */
  wideCallers: 5,
  /** Files that are parsed only because they have a method's name. */
  namesakeFiles: 24,
} as const;
