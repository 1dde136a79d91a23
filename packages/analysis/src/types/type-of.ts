import { ts } from 'ts-morph';
import { type Binding, bindingOf, writesTo } from '../syntax/bindings.ts';
import {
  assignedValue,
  dottedName,
  isAccess,
  isAssignment,
  methodCall,
  propertyName,
  unwrap,
} from '../syntax/nodes.ts';
import type { ValueType } from '../text.ts';
import { type Declared, declaredTypes, isTypeScript } from './declared.ts';
import { externalName } from '../values/search.ts';

const { SyntaxKind } = ts;
const DEPTH_LIMIT = 8;

const STRING_METHODS =
  /^(toString|trim(Start|End)?|to(Lower|Upper)Case|replace(All)?|substring|substr|pad(Start|End)|join|toFixed|toISOString|charAt|repeat)$/;
const NUMBER_METHODS =
  /^(indexOf|lastIndexOf|findIndex|charCodeAt|get(UTC)?(Time|FullYear|Month|Date|Day|Hours|Minutes|Seconds|Milliseconds))$/;
const STRING_FUNCTIONS =
  /^(String|JSON\.stringify|encodeURI(Component)?|process\.cwd|path\.(posix\.)?(join|resolve|dirname|basename|extname|relative|normalize)|os\.(homedir|tmpdir|hostname)|url\.fileURLToPath|util\.format|require\.resolve|fs\.mkdtempSync|crypto\.randomUUID)$/;
const NUMBER_FUNCTIONS =
  /^(Number|(Number\.)?parse(Int|Float)|Math\.\w+|Date\.(now|parse)|process\.(gete?[ug]id|uptime))$/;
const STRING_NAMES =
  /^(__dirname|__filename|process\.(execPath|platform|arch|version)|import\.meta\.(dirname|filename|url))$/;

/** The type that an expression certainly has, as far as syntax and annotations tell. */
export function typeOf(expression: ts.Expression, depth = 0): ValueType {
  const node = unwrap(expression);
  if (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node)) return 'string';
  if (ts.isNumericLiteral(node) || ts.isPostfixUnaryExpression(node)) return 'number';
  if (ts.isPrefixUnaryExpression(node)) return node.operator === SyntaxKind.ExclamationToken ? 'unknown' : 'number';
  if (depth > DEPTH_LIMIT || ts.isOptionalChain(node)) return 'unknown';
  const of = (inner: ts.Expression) => typeOf(inner, depth + 1);
  if (ts.isConditionalExpression(node)) return common([of(node.whenTrue), of(node.whenFalse)]);
  if (ts.isBinaryExpression(node)) return typeOfBinary(node, of);
  const declared = isTypeScript(node)
    ? typeOfDeclared(declaredTypes(node), ts.isNonNullExpression(expression))
    : 'unknown';
  if (declared !== 'unknown') return declared;
  if (ts.isCallExpression(node)) return typeOfCall(node, of);
  const binding = ts.isIdentifier(node) ? bindingOf(node) : undefined;
  if (binding) return typeOfBinding(binding, of);
  const name = dottedName(node) ?? '';
  if (STRING_NAMES.test(name)) return 'string';
  return /^process\.p?pid$/.test(name) || (ts.isPropertyAccessExpression(node) && node.name.text === 'length')
    ? 'number'
    : 'unknown';
}

type TypeOf = (expression: ts.Expression) => ValueType;

function common(types: readonly ValueType[]): ValueType {
  const [first = 'unknown'] = types;
  return types.every((type) => type === first) ? first : 'unknown';
}

function typeOfBinary({ left, operatorToken: { kind }, right }: ts.BinaryExpression, of: TypeOf): ValueType {
  if (kind === SyntaxKind.PlusToken || kind === SyntaxKind.PlusEqualsToken) {
    const last = of(right);
    const first = last === 'string' ? last : of(left);
    return first === 'string' ? first : common([first, last]);
  }
  if (kind === SyntaxKind.BarBarToken || kind === SyntaxKind.QuestionQuestionToken) {
    const isVariable = isAccess(left) && dottedName(left.expression) === 'process.env';
    const declared = isTypeScript(left) ? typeOfDeclared(declaredTypes(left), true) : 'unknown';
    return common([isVariable ? 'string' : declared === 'unknown' ? of(left) : declared, of(right)]);
  }
  return /^([-*/%&|^]|\*\*|<<|>>>?)=?$/.test(ts.tokenToString(kind) ?? '') ? 'number' : 'unknown';
}

function typeOfCall(call: ts.CallExpression, of: TypeOf): ValueType {
  const name = externalName(call.expression) ?? '';
  const method = methodCall(call);
  if (STRING_FUNCTIONS.test(name) || STRING_METHODS.test(method?.name ?? '')) return 'string';
  if (NUMBER_FUNCTIONS.test(name) || NUMBER_METHODS.test(method?.name ?? '')) return 'number';
  return (method?.name === 'slice' || method?.name === 'concat') && of(method.receiver) === 'string'
    ? 'string'
    : 'unknown';
}

function typeOfBinding(binding: Binding, of: TypeOf): ValueType {
  const { initializer, type } = binding.declaration as Partial<ts.ParameterDeclaration>;
  const isVariable = ts.isVariableDeclaration(binding.declaration);
  if (!initializer || type || ts.isBindingElement(binding.declaration)) return 'unknown';
  // TypeScript holds a variable to the type that it starts with.
  if (isTypeScript(initializer)) return of(initializer);
  if (!isVariable || writesTo(binding).length > DEPTH_LIMIT) return 'unknown';
  const first = of(initializer);
  const later = writesTo(binding).map((write): ValueType => {
    const value = assignedValue(write);
    if (value) return typeOf(value, DEPTH_LIMIT);
    if (!isAssignment(write.parent)) return ts.isPostfixUnaryExpression(write.parent) ? 'number' : 'unknown';
    return first === 'string' && write.parent.operatorToken.kind === SyntaxKind.PlusEqualsToken ? first : 'unknown';
  });
  return common([first, ...later]);
}

function typeOfDeclared(types: Declared, isPresent: boolean): ValueType {
  return common(
    types
      .filter((type) => !isPresent || type !== 'undefined')
      .map((type) => {
        if (typeof type === 'string') return 'unknown';
        if (type.kind === SyntaxKind.NumberKeyword) return 'number';
        if (type.kind === SyntaxKind.StringKeyword) return 'string';
        return common(literalsOfType(type)?.map((value) => (typeof value === 'string' ? 'string' : 'number')) ?? []);
      }),
  );
}

/** Every value of a type that has only a few. `NaN` stands for an enum's number that is not written out. */
export function literalsOfType(type: ts.Node): (string | number)[] | undefined {
  if (ts.isEnumDeclaration(type)) {
    const values = type.members.map(({ initializer }) => (initializer ? literalsOfType(initializer) : [NaN]));
    return values.every((value) => value !== undefined) ? values.flat() : undefined;
  }
  const literal = ts.isLiteralTypeNode(type) ? type.literal : type;
  if (ts.isNumericLiteral(literal)) return [Number(literal.text)];
  const isKey = ts.isIdentifier(literal) && (literal.parent as ts.NamedDeclaration).name === literal;
  const text = ts.isStringLiteralLike(literal) || isKey ? propertyName(literal) : undefined;
  return text === undefined ? undefined : [text];
}
