import { shellQuote } from '@debash/runtime';
import fc from 'fast-check';
import { isDeclined } from '../../../outcome.ts';
import { differences, filtersOf } from './differential.ts';
import { ASCII_STAGES, inputs, noise, pipeline, STAGES, valuePattern } from './generators.ts';

interface Trial {
  pipeline: string;
  inputs: string[];
  value?: string;
}

const PATTERN_TOKENS = [
  ...'ab1.*+?|(){}[]^$-,:\\',
  '\\(',
  '\\)',
  '\\{',
  '\\}',
  '\\|',
  '\\1',
  '[:alpha:]',
  '[^',
  '{1,2}',
  '(?',
  '\\b',
];
const SED_TOKENS = [...'spdqyg12,$!{};/ \n&\\a.*[]^', 's/a/b/', '/a/', 's/', '\\n', '\\(', '\\)', '\\1'];
const AWK_TOKENS = [
  ...'{}();,$12 +-*/<>!~?:="\nx',
  '{print ',
  '}',
  'print',
  'printf',
  '$1',
  'NR',
  'NF',
  '"a"',
  '/a/',
  'if',
  'else',
  '==',
  '&&',
  'END',
  'BEGIN',
  'length',
  'next',
  'exit',
];

const trials = (pipelines: fc.Arbitrary<string>, isAscii: boolean): fc.Arbitrary<Trial> =>
  fc.record({ pipeline: pipelines, inputs: inputs(isAscii) });

const garbled = (tools: string[], tokens: string[]) =>
  trials(
    fc
      .tuple(fc.constantFrom(...tools), noise(tokens))
      .filter(([, text]) => !text.includes('\0'))
      .map(([tool, text]) => `${tool} ${shellQuote(text)}`),
    true,
  );

/** Each kind of trial must be declined with a reason, or do just what the real tools do. */
export const TRIALS: Readonly<Record<string, fc.Arbitrary<Trial>>> = {
  ...Object.fromEntries(Object.entries(STAGES).map(([name, stage]) => [name, trials(stage, false)])),
  ...Object.fromEntries(Object.entries(ASCII_STAGES).map(([name, stage]) => [name, trials(stage, true)])),
  pipelines: trials(pipeline, false),
  // The patterns that GNU's own matchers are sure of are those that are translated when they are constants.
  values: fc
    .tuple(valuePattern, inputs(false))
    .filter(([[stage, value]]) => !isDeclined(filtersOf(stage.replace('"$VALUE"', () => shellQuote(value)))))
    .map(([[stage, value], texts]) => ({ pipeline: stage, value, inputs: texts })),
  'garbled patterns': garbled(['grep -e', 'grep -Ee', 'grep -Pe', 'grep -oEe'], PATTERN_TOKENS),
  'garbled sed': garbled(['sed -e', 'sed -ne', 'sed -Ee'], SED_TOKENS),
  'garbled awk': garbled(['awk --'], AWK_TOKENS),
};

export interface Tally {
  translated: number;
  /** The smallest case found that goes wrong. */
  failure: string | undefined;
}

export function runTrials(arbitrary: fc.Arbitrary<Trial>, seed: number, numRuns: number): Tally {
  let translated = 0;
  const property = fc.property(arbitrary, (trial) => {
    const outcome = differences(trial.pipeline, trial.inputs, trial.value);
    if (isDeclined(outcome)) return outcome.reason !== '';
    translated++;
    if (outcome.length > 0) throw new Error(outcome[0]);
    return true;
  });
  const { failed, errorInstance, counterexample } = fc.check(property, { seed, numRuns });
  return { translated, failure: failed ? `${counterexample?.[0].pipeline}\n${String(errorInstance)}` : undefined };
}
