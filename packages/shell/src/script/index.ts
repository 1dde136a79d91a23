export { parseArithmetic, parseScript } from './parse-script.ts';
