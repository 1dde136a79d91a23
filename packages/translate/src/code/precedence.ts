import type { BinaryOperator, Expression } from './syntax.ts';

export const PRECEDENCE = { assignment: 2, conditional: 3, operation: 3.5, unary: 14, primary: 20 } as const;

const OPERATORS: Readonly<Record<BinaryOperator, number>> = {
  '??': 4,
  '||': 4,
  '&&': 5,
  '|': 6,
  '^': 6.5,
  '&': 7,
  '===': 8,
  '!==': 8,
  '<': 9,
  '<=': 9,
  '>': 9,
  '>=': 9,
  in: 9,
  instanceof: 9,
  '<<': 10,
  '>>': 10,
  '+': 11,
  '-': 11,
  '*': 12,
  '/': 12,
  '%': 12,
  '**': 13,
};

export function precedenceOf(expression: Expression): number {
  switch (expression.kind) {
    case 'binary':
      return OPERATORS[expression.operator];
    case 'arrow':
    case 'assign':
      return PRECEDENCE.assignment;
    case 'conditional':
      return PRECEDENCE.conditional;
    case 'user':
      return PRECEDENCE[expression.binding === 'loose' ? 'assignment' : expression.binding];
    case 'unary':
    case 'update':
    case 'await':
      return PRECEDENCE.unary;
    case 'literal':
      return typeof expression.value === 'number' ? PRECEDENCE.unary : PRECEDENCE.primary;
    default:
      return PRECEDENCE.primary;
  }
}

const LOGICAL = new Set<BinaryOperator>(['??', '||', '&&']);

/** Mixed logical operators get parentheses too: `??` demands them, and readers want them for `&&` inside `||`. */
export function operandNeedsParentheses(
  operator: BinaryOperator,
  operand: Expression,
  side: 'left' | 'right',
): boolean {
  if (operand.kind === 'binary' && LOGICAL.has(operator) && LOGICAL.has(operand.operator)) {
    return operand.operator !== operator;
  }
  // `-a ** b` is a syntax error, and `**` groups to the right.
  if (operator === '**') return precedenceOf(operand) <= PRECEDENCE.unary && !isUnsignedNumber(operand);
  return precedenceOf(operand) < OPERATORS[operator] + (side === 'right' ? 1 : 0);
}

function isUnsignedNumber(expression: Expression): boolean {
  return expression.kind === 'literal' && typeof expression.value === 'number' && expression.value >= 0;
}
