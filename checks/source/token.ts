export type TokenKind =
  /** An identifier or a keyword. */
  | 'word'
  | 'number'
  /** With its prefix and quotes; raw strings and the `<name>` of an `#include` too. */
  | 'string'
  | 'character'
  | 'punctuator';

/** A stretch of a text, in UTF-16 offsets. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/**
 * The tokens of the code form one chain, which skips comments and directives. Each directive has a
 * chain of its own.
 */
export interface Token extends Span {
  readonly kind: TokenKind;
  readonly text: string;
  readonly line: number;
  /** The blanks since `previous`; undefined if there is none, or a line end or comment between. */
  readonly gap: string | undefined;
  /** Whether only blanks stand before it on its line. */
  readonly startsLine: boolean;
  readonly previous: Token | undefined;
  readonly next: Token | undefined;
  /** For a bracket, the other of its pair, if that is in sight. */
  readonly partner: Token | undefined;
  /** The innermost `(`, `[` or `{` around it. */
  readonly parent: Token | undefined;
  readonly directive: Directive | undefined;
}

/** With its delimiters. A fragment may lack the first or the last. */
export interface Comment extends Span {
  readonly style: 'block' | 'line';
  readonly text: string;
  readonly line: number;
  readonly endLine: number;
}

export interface Directive extends Span {
  /** `define`, `if`, and so on. Empty if a fragment begins inside it. */
  readonly name: string;
  readonly line: number;
  readonly endLine: number;
  /** Those after the name. */
  readonly tokens: readonly Token[];
}

/** C or C++ text, taken apart. Each list is in the order of the text. */
export interface Scan {
  /** Those of directives too. */
  readonly tokens: readonly Token[];
  readonly comments: readonly Comment[];
  readonly directives: readonly Directive[];
}
