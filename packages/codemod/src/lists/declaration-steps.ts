import { isAsync, parametersOf, walk, writesTo } from '@debash/analysis';
import { ts } from 'ts-morph';
import { removeStatement } from '../file/removal.ts';
import type { Pen, Step } from './edit-book.ts';
import { updateDocs } from './jsdoc.ts';
import type { Layout } from './layout.ts';
import { type Carrier, growthOf, sequenceOf } from './phrase.ts';
import { namesOfFunction } from './signature.ts';
import type { Plan } from './write-steps.ts';

type Listed = Exclude<Layout, { kind: 'alias' | 'word' }>;

/** Gives a carrier the name, the type and the documentation of what it now holds. */
export function stepsForDeclaration(carrier: Carrier, plan: Plan): Step[] {
  const layout = plan.layouts.of(carrier);
  const { declaration } = carrier;
  if (layout.kind === 'word') return [];
  if (layout.kind === 'alias') {
    const statement = declaration.parent.parent;
    return [{ node: statement, write: ({ editor, file }) => editor.edit(removeStatement(statement, file), statement) }];
  }
  const type = listTypeOf(carrier, layout, plan);
  if (carrier.kind === 'variable')
    return [{ node: declaration, write: (pen) => declareVariable(carrier, layout, type, plan, pen) }];
  if (carrier.kind === 'parameter')
    return [{ node: declaration, write: (pen) => declareParameter(carrier, layout, type, plan, pen) }];
  const names = layout.name === carrier.name ? [] : (namesOfFunction(carrier.fn) ?? []);
  const declareResult = (pen: Pen) => {
    retype(carrier.fn.type, type, pen);
    if (
      pen.file.typescript &&
      !carrier.fn.type &&
      type === COMMAND_TYPE &&
      hasParentheses(carrier.fn, pen) &&
      !isAsync(carrier.fn)
    )
      pen.editor.insert(pen.file.text.indexOf(')', carrier.fn.parameters.end) + 1, `: ${type}`);
    updateDocs(carrier.fn, { tag: 'returns', type: 'string[]' }, pen.editor);
  };
  return [
    { node: declaration, write: declareResult },
    ...names.map((node): Step => ({ node, write: ({ editor }) => editor.replace(node, layout.name) })),
  ];
}

/** Its first item is then a string also under `noUncheckedIndexedAccess`. */
const COMMAND_TYPE = '[string, ...string[]]';

function listTypeOf(carrier: Carrier, layout: Listed, plan: Plan): string {
  const { outline, flow, code } = plan;
  const startsWithWord = (flow.writes.get(carrier) ?? []).every((write) => {
    const [head] = sequenceOf(write.phrase);
    const words = head?.kind === 'choice' && !outline.mayBeBlank(head) ? [head.yes, head.no] : head ? [head] : [];
    const isWord = words.every((each) => code.wordsOf(each, () => '')[0]?.kind !== 'list' && !outline.mayBeBlank(each));
    return write.phrase.kind === 'absent' || growthOf(write) !== undefined || (words.length > 0 && isWord);
  });
  const mayStart = outline.before(carrier).some((words) => words.length === 0);
  return layout.kind === 'list' && mayStart && startsWithWord ? COMMAND_TYPE : 'string[]';
}

function declareVariable(
  carrier: Carrier & { kind: 'variable' },
  layout: Listed,
  type: string,
  plan: Plan,
  pen: Pen,
): void {
  const { declaration, binding, name } = carrier;
  const { editor, file } = pen;
  const writes = plan.flow.writes.get(carrier) ?? [];
  const startsEmpty = writes.some(
    ({ form, phrase }) =>
      form.kind === 'value' && plan.code.wordsOf(phrase, () => '').length <= Number(layout.kind === 'arguments'),
  );
  const needsType =
    file.typescript && !declaration.type && declaration.initializer && (startsEmpty || type === COMMAND_TYPE);
  for (const each of [declaration, ...binding.redeclarations]) {
    const annotation = needsType && each === declaration ? `: ${type}` : '';
    if (each.name && (layout.name !== name || annotation)) editor.replace(each.name, layout.name + annotation);
  }
  if (carrier.holds === 'text') {
    retype(declaration.type, type, pen);
    updateDocs(declaration, { tag: 'type', type: 'string[]' }, editor);
  } else if (declaration.type && type === COMMAND_TYPE) editor.replace(declaration.type, type);
  const list = declaration.parent;
  const isOnlyGrown =
    writesTo(binding).length > 0 && writes.every((write) => write.form.kind === 'value' || growthOf(write));
  if (binding.kind === 'let' && isOnlyGrown && ts.isVariableDeclarationList(list) && list.declarations.length === 1)
    editor.edit({ start: list.getStart(), end: list.getStart() + 'let'.length, text: 'const' });
}

function declareParameter(
  carrier: Carrier & { kind: 'parameter' },
  layout: Listed,
  type: string,
  plan: Plan,
  pen: Pen,
): void {
  const { declaration, fn, name } = carrier;
  const { editor } = pen;
  if (carrier.holds === 'parts')
    return declaration.type && type === COMMAND_TYPE ? editor.replace(declaration.type, type) : undefined;
  const typed = (given: string) =>
    declaration.type || (pen.file.typescript && declaration.initializer) ? `: ${given}` : '';
  const enclosed = (text: string) => (hasParentheses(fn, pen) ? text : `(${text})`);
  if (layout.kind === 'pair') {
    const mayHaveNone = (plan.flow.writes.get(carrier) ?? []).some(
      ({ call, phrase }) => call && plan.code.wordsOf(phrase, () => '').length === 1,
    );
    const fallback = mayHaveNone && parametersOf(fn).at(-1) === declaration ? ' = []' : '';
    editor.replace(
      declaration,
      enclosed(`${layout.program}${typed('string')}, ${layout.name}${typed('string[]')}${fallback}`),
    );
    return updateDocs(fn, { tag: 'param', of: name, name: layout.program, next: layout.name }, editor);
  }
  if (layout.isRest) editor.replace(declaration, enclosed(`...${layout.name}${typed(type)}`));
  else {
    const annotation = declaration.type ? '' : typed(type);
    if (layout.name !== name || annotation) editor.replace(declaration.name, layout.name + annotation);
    retype(declaration.type, type, pen);
  }
  updateDocs(fn, { tag: 'param', of: name, name: layout.name, type: layout.isRest ? '...string' : 'string[]' }, editor);
}

/** Changes the `string` in `string`, `string | null` or `Promise<string>`. */
function retype(annotation: ts.TypeNode | undefined, type: string, { editor }: Pen): void {
  if (!annotation) return;
  walk(annotation, (node) => {
    if (node.kind === ts.SyntaxKind.StringKeyword) editor.replace(node, type);
    return true;
  });
}

function hasParentheses(fn: ts.SignatureDeclaration, { file }: Pen): boolean {
  return file.text[fn.parameters.pos - 1] === '(' && fn.parameters.pos > fn.getStart();
}
