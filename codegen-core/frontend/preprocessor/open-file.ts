import type { FoundHeader } from './headers.js';
import type { Lexer } from './lexer.js';
import type { Name, Token } from './token.js';

/** An `#if` whose `#endif` has not come yet. */
export interface Conditional {
  /** Its latest directive. */
  directive: Token;
  wasTaken: boolean;
  /** For an `#ifndef` that opens the file and has no other branch, its macro. */
  guard: Name | undefined;
}

/** A file that is being read. */
export class OpenFile {
  readonly conditionals: Conditional[] = [];
  /** Tokens and directives seen outside every conditional. An include guard is the only one. */
  outerItems = 0;
  guard: Name | undefined = undefined;

  constructor(
    readonly found: FoundHeader,
    readonly lexer: Lexer,
  ) {}
}
