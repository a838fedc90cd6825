/** Far above real use, and low enough that a runaway input is refused within seconds. */
export const limits = {
  includeDepth: 200,
  inclusions: 100_000,
  /** Tokens that macro expansion may produce in one unit, intermediate ones included. */
  expandedTokens: 10_000_000,
  /** Tokens in one unit after preprocessing. */
  unitTokens: 10_000_000,
  /** Characters in a token made by `#` or `##`. */
  tokenLength: 1 << 20,
  /** Brackets, blocks, declarators and macro arguments inside one another. */
  nesting: 256,
  /** Bytes of one static object with an initializer that is not all zeros. */
  initializedBytes: 1 << 28,
  /** Scalars that the range designators of one initializer may stand for. */
  initializerElements: 1 << 22,
  errors: 500,
} as const;
