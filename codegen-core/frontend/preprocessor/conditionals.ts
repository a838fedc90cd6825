/** Conditional inclusion (C17 6.10.1). */
import { evaluateCondition } from './condition.js';
import type { Conditional } from './open-file.js';
import type { Preprocessor } from './preprocessor.js';
import type { Name, Token } from './token.js';

const opensConditional = /^if(?:n?def)?$/;
const continuesConditional = /^(?:else|elif(?:n?def)?)$/;

export function openConditional(preprocessor: Preprocessor, directive: Token): void {
  const { file } = preprocessor;
  const tokens = file.lexer.restOfLine();
  const isFirst = file.conditionals.length === 0 && file.outerItems === 1;
  const guard = isFirst ? guardOf(directive, tokens) : undefined;
  const conditional = { directive, wasTaken: holds(preprocessor, directive, tokens), guard };
  file.conditionals.push(conditional);
  if (!conditional.wasTaken) skipGroups(preprocessor, conditional);
}

/** An `#elif` or `#else` at the end of a group that was taken. */
export function continueConditional(preprocessor: Preprocessor, directive: Token): void {
  const conditional = innermost(preprocessor, directive);
  if (!conditional) return;
  enterBranch(preprocessor, conditional, directive);
  skipGroups(preprocessor, conditional);
}

export function closeConditional(preprocessor: Preprocessor, directive: Token): void {
  const { file } = preprocessor;
  if (!innermost(preprocessor, directive)) return;
  preprocessor.expectEnd(directive, file.lexer.restOfLine(), 'endif-labels');
  file.guard = file.conditionals.pop()?.guard;
}

function innermost({ file, session }: Preprocessor, directive: Token): Conditional | undefined {
  const conditional = file.conditionals.at(-1);
  if (conditional) return conditional;
  session.reporter.error(directive.at, `#${directive.text} without #if`);
  file.lexer.restOfLine();
  return undefined;
}

/** The macro of `#ifndef X`, `#if !defined X` or `#if !defined (X)`. */
function guardOf(directive: Token, tokens: readonly Token[]): Name | undefined {
  if (directive.text === 'ifndef') return tokens.at(0)?.name;
  if (directive.text !== 'if' || tokens.at(0)?.kind !== '!') return undefined;
  if (tokens.at(1)?.text !== 'defined') return undefined;
  if (tokens.length === 3) return tokens[2].name;
  return tokens.length === 5 && tokens[2].kind === '(' ? tokens[3].name : undefined;
}

function holds(preprocessor: Preprocessor, directive: Token, tokens: readonly Token[]): boolean {
  if (directive.text === 'else') {
    preprocessor.expectEnd(directive, tokens, 'endif-labels');
    return true;
  }
  if (!directive.text.endsWith('def')) {
    return evaluateCondition(preprocessor.session, preprocessor.expander, directive, tokens);
  }
  const name = preprocessor.macroName(directive, tokens.at(0));
  if (!name) return false;
  preprocessor.expectEnd(directive, tokens.slice(1));
  return (name.macro === undefined) === directive.text.endsWith('ndef');
}

/** Returns whether this is the branch to take. */
function enterBranch(
  preprocessor: Preprocessor,
  conditional: Conditional,
  directive: Token,
): boolean {
  const tokens = preprocessor.file.lexer.restOfLine();
  if (conditional.directive.text === 'else') {
    preprocessor.session.reporter.error(directive.at, `#${directive.text} after #else`);
  }
  conditional.directive = directive;
  conditional.guard = undefined;
  if (conditional.wasTaken) return false;
  conditional.wasTaken = holds(preprocessor, directive, tokens);
  return conditional.wasTaken;
}

/** Skips up to the branch that is taken, or else past the `#endif`. */
function skipGroups(preprocessor: Preprocessor, conditional: Conditional): void {
  const { lexer } = preprocessor.file;
  for (let depth = 0; ;) {
    lexer.inDirective = false;
    if (lexer.skipToDirective().kind === 'end') return;
    lexer.inDirective = true;
    const directive = lexer.next();
    if (opensConditional.test(directive.text)) {
      depth++;
    } else if (directive.text === 'endif') {
      if (depth-- === 0) return closeConditional(preprocessor, directive);
    } else if (depth === 0 && continuesConditional.test(directive.text)) {
      if (enterBranch(preprocessor, conditional, directive)) return;
    }
  }
}
