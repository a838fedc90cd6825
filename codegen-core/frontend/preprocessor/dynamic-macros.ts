import { posix } from 'node:path';
import { toByteText } from '../source/encoding.js';
import { headerSpelling } from './directives.js';
import { Macro } from './macro.js';
import type { Preprocessor } from './preprocessor.js';
import { makeToken, quote, type Token } from './token.js';

/** What the rest of the compiler can do, for `__has_builtin` and its like. */
export interface Features {
  readonly hasAttribute: (name: string) => boolean;
  /** The date of a standard attribute's specification, or 0. */
  readonly standardAttribute: (name: string) => number;
  readonly hasBuiltin: (name: string) => boolean;
}

/** Defines the macros whose value depends on where they are used, or on their operand. */
export function defineDynamicMacros(preprocessor: Preprocessor, features: Features): void {
  const { session, headers, files } = preprocessor;
  const { sources } = session;
  const define = (name: string, compute: (use: Token) => string | number | boolean): void => {
    session.names.intern(name).macro = new Macro(0, undefined, false, [], (use) => {
      const value = compute(use);
      return typeof value === 'string'
        ? makeToken('string', quote(toByteText(value)), use.at)
        : makeToken('number', String(Number(value)), use.at);
    });
  };
  const hasHeader = (use: Token, isNext: boolean): boolean => {
    const spelling = headerSpelling(operandOf(preprocessor, use));
    if (spelling) return headers.find(spelling, preprocessor.file.found, isNext) !== undefined;
    session.reporter.error(use.at, `operator "${use.text}" requires a header name`);
    return false;
  };
  const word = (use: Token): string =>
    operandOf(preprocessor, use).reduce((all, { text }) => all + text, '');
  const scopedAttribute = (name: string): number | boolean => {
    const gnuName = /^(?:gnu|__gnu__)::(.*)/.exec(name)?.[1];
    return gnuName ? features.hasAttribute(gnuName) : features.standardAttribute(name);
  };
  let counter = 0;
  define('__LINE__', ({ at }) => sources.lineOf(at).line);
  define('__FILE__', ({ at }) => sources.lineOf(at).file);
  define('__FILE_NAME__', ({ at }) => posix.basename(sources.lineOf(at).file));
  define('__BASE_FILE__', () => files[0].found.header.source.path);
  define('__INCLUDE_LEVEL__', () => files.length - 1);
  define('__COUNTER__', () => counter++);
  define('__has_include', (use) => hasHeader(use, false));
  define('__has_include_next', (use) => hasHeader(use, true));
  define('__has_builtin', (use) => features.hasBuiltin(word(use)));
  define('__has_c_attribute', (use) => scopedAttribute(word(use)));
  define('__has_attribute', (use) => {
    const name = word(use);
    return scopedAttribute(name) || features.hasAttribute(name);
  });
}

/** The tokens between the parentheses after an operator. In `<...>`, macros stay as they are. */
export function operandOf({ expander, session }: Preprocessor, operator: Token): Token[] {
  const tokens: Token[] = [];
  if (expander.next().kind !== '(') {
    session.reporter.error(operator.at, `missing '(' after "${operator.text}"`);
    return tokens;
  }
  let token = expander.next();
  while (token.kind !== ')' && token.kind !== 'end') {
    tokens.push(token);
    token = tokens[0].kind === '<' ? expander.nextUnexpanded() : expander.next();
  }
  if (token.kind === 'end')
    session.reporter.error(operator.at, `missing ')' after "${operator.text}"`);
  return tokens;
}
