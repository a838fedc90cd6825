import {
  findPhrases,
  type Phrase,
  phrasePattern,
  respell,
  withCaseOf,
} from '../../prose/phrases.js';
import { wordSet } from '../../prose/prose.js';
import type { FileRule, Problem } from '../../rule.js';
import { patchReview } from '../scopes.js';
import { spellingScope } from './scope.js';

/** Prepositions that never join two clauses, and seldom end one. */
const prepositions = wordSet('of into onto from by via within between during upon');
/** After "it is", these would need an article. */
const possessions = wordSet(`
  own tag value type size name address argument operand parent child children result length mode
  contents definition declaration body caller callee successor predecessor index offset alignment
  element member field location scope lifetime initializer destination source target cost uses
  parameter position width precision range behavior purpose layout color pointer`);
const predicates = wordSet('a an the not been also too');

const pattern = phrasePattern(["it['’]s", 'its']);

function judge(phrase: Phrase): Problem[] {
  const { words, previous, next, prose, end } = phrase;
  // In "it's type-safe" and "it's target specific", the noun is part of an adjective.
  const rest = prose.text.slice(end - prose.start, end - prose.start + 100);
  if (
    words === words.toUpperCase() ||
    /^\s+\w+(?:-|\s+(?:specific|(?:in)?dependent|safe|taken)\b)/.test(rest)
  ) {
    return [];
  }
  if (words.length === 3) {
    return predicates.has(next) && /^\s+[a-z]/.test(rest)
      ? [respell(phrase, withCaseOf(words, "it's"))]
      : [];
  }
  const possessive =
    possessions.has(next.replace(/(?<!use|content)s$/, '')) ||
    (prepositions.has(previous) && !predicates.has(next));
  return possessive ? [respell(phrase, withCaseOf(words, 'its'))] : [];
}

export const its: FileRule = {
  ...spellingScope,
  id: 'spelling/its',
  source: { ...patchReview, section: 'Spelling' },
  summary: 'Write `its` for the possessive, and `it\'s` only for "it is" or "it has".',
  why: 'Reviewers send patches back for it. The rule speaks only where a neighboring word settles it.',
  examples: [
    {
      wrong: "/* If it's a pointer, clear it's tag.  */\n",
      right: "/* If it's a pointer, clear its tag.  */\n",
    },
  ],
  check: async (file) => (await findPhrases(file, pattern)).flatMap(judge),
};
