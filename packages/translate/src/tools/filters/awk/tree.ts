/** The part of awk's language that is read. Concatenation is the operator ' '. */
export type Term =
  | { kind: 'number'; value: number }
  | { kind: 'string'; value: string }
  | { kind: 'regex'; text: string }
  | { kind: 'variable'; name: string }
  | { kind: 'element'; name: string; key: Term }
  | { kind: 'field'; number: Term }
  | { kind: 'call'; name: string; args: Term[] }
  | { kind: 'unary'; operator: string; value: Term }
  | { kind: 'binary'; operator: string; left: Term; right: Term }
  | { kind: 'conditional'; test: Term; yes: Term; no: Term }
  | { kind: 'assign'; operator: string; target: Term; value: Term }
  | { kind: 'increment'; target: Term };

export type Action =
  | { kind: 'print' | 'printf'; args: Term[] }
  | { kind: 'if'; test: Term; yes: Action[]; no: Action[] }
  | { kind: 'term'; term: Term }
  | { kind: 'next' | 'exit' };

export interface Rule {
  pattern: Term | undefined;
  /** The second pattern of a range. */
  through: Term | undefined;
  actions: Action[];
}

export interface Program {
  begin: Action[];
  rules: Rule[];
  end: Action[];
}

/** Ends the reading or translation of a program, from however deep. Its message is the reason to decline. */
export class UntranslatedAwk extends Error {}

export function refuse(what: string): never {
  throw new UntranslatedAwk(`${what} in \`awk\` is not translated`);
}
