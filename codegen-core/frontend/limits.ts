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
  /** Operators that apply one to the result of another, as in `a + b + c` or `p->next->next`. */
  operatorChain: 1500,
  /** Bytes of one static object with an initializer that is not all zeros. */
  initializedBytes: 1 << 28,
  /** Scalars that the range designators of one initializer may stand for. */
  initializerElements: 1 << 22,
  /** Elements of a `vector_size` type, each of which becomes code of its own. */
  vectorLength: 1024,
  errors: 500,
} as const;
