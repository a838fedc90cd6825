import { controlKeywords, leadingKeywords, looksLikeMacro } from './keywords.js';
import { codeBefore, isOneOf, previousSibling, wordBeforeGroup } from './navigate.js';
import type { Token } from './token.js';

/** How far back the parameters of a lambda are sought from its body. */
const lambdaHeadLimit = 12;

function isLoopMacro(name: string): boolean {
  return looksLikeMacro(name) && /^FOR_|FOR_?EACH|^EXECUTE_IF_/.test(name);
}

/** If a token ends `if (...)`, `else`, `do` or a loop's head, the keyword or the loop macro. */
export function headEndedBy(token: Token | undefined): Token | undefined {
  if (isOneOf(token, 'else', 'do')) return token;
  const word = wordBeforeGroup(token);
  return word && (controlKeywords.has(word.text) || isLoopMacro(word.text)) ? word : undefined;
}

/** The keyword whose substatement begins with this token. */
export function controllerOf(token: Token): Token | undefined {
  return token.text === ';' ? undefined : headEndedBy(token.previous);
}

/** Whether a `[` introduces a lambda, and is neither a subscript nor an attribute. */
export function isLambdaIntroducer(bracket: Token): boolean {
  const previous = codeBefore(bracket);
  if (bracket.text !== '[' || bracket.next?.text === '[' || !previous) return false;
  if (previous.kind === 'word')
    return previous.text !== 'delete' && leadingKeywords.has(previous.text);
  return isOneOf(previous, '=', '(', ',', '{', ';', '?', '&&', '||');
}

/** If a `{` opens a lambda's body, the lambda's `[`. */
export function lambdaOf(brace: Token): Token | undefined {
  let token = previousSibling(brace);
  for (let count = 0; token && count < lambdaHeadLimit; count++, token = previousSibling(token)) {
    if (token.text === '[') return isLambdaIntroducer(token) ? token : undefined;
    if (isOneOf(token, ';', '{', '=', ',')) break;
  }
  return undefined;
}

/** The braces that hold statements, given those that are the bodies of functions. */
export function statementBlocks(
  tokens: readonly Token[],
  isFunctionBody: (brace: Token) => boolean,
): ReadonlySet<Token> {
  const blocks = new Set<Token>();
  for (const token of tokens) {
    if (token.text !== '{') continue;
    const { parent, previous } = token;
    const standsAlone = parent && blocks.has(parent) && isOneOf(previous, ';', '{', '}', ':');
    if (standsAlone || isFunctionBody(token) || controllerOf(token) || lambdaOf(token)) {
      blocks.add(token);
    }
  }
  return blocks;
}
