import { isName } from './keywords.js';
import type { Token } from './token.js';

/** Each angle bracket of a template, with the other of its pair. A `>>` has the outer `<`. */
export type Angles = ReadonlyMap<Token, Token>;

/** Whether a token shows that the `<` before it, in the same brackets, was a comparison. */
function endsCandidates({ text, next }: Token): boolean {
  if (text === '&&') return !/^(?:>>?|,|\.\.\.|\()$/.test(next?.text ?? '');
  return text === ';' || text === '{' || text === '||' || text === '?';
}

/**
 * Pairs `<` and `>` without knowing which names are templates. `f (a < b, c > d)` is taken for a
 * template, which only makes rules say less.
 */
export function matchAngles(tokens: readonly Token[]): Angles {
  const angles = new Map<Token, Token>();
  const candidates = new Map<unknown, Token[]>();
  for (const token of tokens) {
    if (token.kind !== 'punctuator') continue;
    const { text, previous } = token;
    const group = token.parent ?? token.directive;
    const open = candidates.get(group);
    if (text === '<' && (isName(previous) || previous?.text === 'template')) {
      if (open) open.push(token);
      else candidates.set(group, [token]);
    } else if (open && (text === '>' || text === '>>')) {
      // One candidate before `>>` is a comparison with a shift.
      if (open.length < text.length) continue;
      for (const opening of open.splice(-text.length).reverse()) {
        angles.set(opening, token).set(token, opening);
      }
    } else if (open && endsCandidates(token)) {
      candidates.delete(group);
    }
  }
  return angles;
}
