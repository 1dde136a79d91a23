export { commandName, isDevice, type ProgramFacts, programOf, programOfCommand, type Role, wordText } from './facts.ts';
export { endsInFallback, endsInQuestion, expectsFailure, type Fate, fateOf, innerFates } from './hidden-failures.ts';
export { type InnerPlace, innerPlaceOf, innerSegmentsOf } from './inner-place.ts';
export { dialectOfShell, type InnerScript, mayRunScript, type Setting, settingsIn } from './inner-script.ts';
