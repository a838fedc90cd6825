/** C's binary operators from loosest to tightest (C17 6.5.5 to 6.5.14). */
const levels = [
  ['||'],
  ['&&'],
  ['|'],
  ['^'],
  ['&'],
  ['==', '!='],
  ['<', '>', '<=', '>='],
  ['<<', '>>'],
  ['+', '-'],
  ['*', '/', '%'],
] as const;

export type BinaryOperator = (typeof levels)[number][number];

const precedences = new Map<string, number>(
  levels.flatMap((operators, level) => operators.map((operator) => [operator, level + 1])),
);

/** From 1 up, or 0 for a token that is no binary operator. */
export function precedenceOf(tokenKind: string): number {
  return precedences.get(tokenKind) ?? 0;
}
