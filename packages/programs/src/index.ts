export { commandName, isDevice, type ProgramFacts, programOf, programOfCommand, type Role, wordText } from './facts.ts';
export {
  endsInFallback,
  endsInQuestion,
  expectsFailure,
  type Fate,
  fateOf,
  innerFates,
  type Surroundings,
} from './hidden-failures.ts';
export { dialectOfShell, type InnerScript } from './inner-script.ts';
