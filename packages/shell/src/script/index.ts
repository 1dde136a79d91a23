export { parseArithmetic, parseScript, type ScriptProblem, type WholeScript } from './parse-script.ts';
