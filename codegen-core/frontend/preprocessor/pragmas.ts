import type { Preprocessor } from './preprocessor.js';
import { makeToken, spell, type Token, unquote } from './token.js';

/** Obeys a pragma of the preprocessor's own, or wraps any other in a token for the parser. */
export function pragma(
  preprocessor: Preprocessor,
  { at }: Token,
  tokens: readonly Token[],
): Token | undefined {
  const { file, session, savedMacros } = preprocessor;
  const words = tokens.map(({ text }) => text);
  const operand = unquote(tokens.find(({ kind }) => kind === 'string')?.text ?? '""');
  switch (words[0] === 'GCC' ? `GCC ${words[1]}` : words[0]) {
    case 'once':
      file.found.header.isOnce = true;
      break;
    case 'push_macro':
      savedMacros.push({ name: operand, macro: session.names.intern(operand).macro });
      break;
    case 'pop_macro': {
      const index = savedMacros.findLastIndex(({ name }) => name === operand);
      if (index >= 0) session.names.intern(operand).macro = savedMacros.splice(index, 1)[0].macro;
      break;
    }
    case 'GCC system_header':
      session.sources.setSystem(file.lexer.position, true);
      break;
    case 'GCC poison':
      for (const { name } of tokens.slice(2)) if (name) preprocessor.poisoned.add(name);
      break;
    case 'GCC warning':
      session.reporter.warning(at, operand);
      break;
    case 'GCC error':
      session.reporter.error(at, operand);
      break;
    default:
      return makeToken('pragma', spell(tokens), at);
  }
  return undefined;
}
