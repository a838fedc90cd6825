import { wordSet } from '../../../text/words.js';
import {
  findPhrases,
  type Phrase,
  phrasePattern,
  respell,
  withCaseOf,
} from '../../prose/phrases.js';
import type { FileRule, Problem } from '../../rule.js';
import { patchReview } from '../scopes.js';
import { spellingScope } from './scope.js';
import { isCountNoun } from './word-class.js';

/** Prepositions and verbs that take an object, and never a clause. */
const beforeObjects = wordSet(`
  of into onto from by via within between during upon with to in on at for about all
  get gets use uses add adds update updates rewrite replace align clear change keep had has have`);
/** No possessive comes before these. */
const articles = wordSet('a an the not been also too');
/** What else may well follow "it is". */
const predicate =
  /^(?:\w+(?:ly|ed|ing|[ai]ble)|ok|okay|safe|fine|no|just|only|now|still|already|always|never|time|best|better|easier|worth|because|in|on|at|to|for|up|\W)$/;
/** In "it's type-safe" and "it's target specific", the noun is part of an adjective. */
const compoundAdjective =
  /^\s+\w+(?:-|\s+(?:specific|(?:in)?dependent|safe|taken|invariant|[a-z]+ed)\b)/;
const qualifiers = wordSet('first second third last final current default original new old');

const pattern = phrasePattern(["it['’]s", 'its']);

function isPossessive({ previous, next }: Phrase, rest: string): boolean {
  if (articles.has(next)) return false;
  if (beforeObjects.has(previous) && !predicate.test(next)) return true;
  if (compoundAdjective.test(rest)) return false;
  // "It's truncation." is a sentence.
  if (/^\s+\w+ion[.,;]/.test(rest)) return false;
  const noun = qualifiers.has(next) ? /^\s+\w+\s+(\w+)/.exec(rest)?.[1] : next;
  return next === 'own' || (noun !== undefined && isCountNoun(noun));
}

function judge(phrase: Phrase): Problem[] {
  const { words, next, prose, end } = phrase;
  if (words === words.toUpperCase()) return [];
  const rest = prose.text.slice(end - prose.start, end - prose.start + 100);
  if (words.length > 3)
    return isPossessive(phrase, rest) ? [respell(phrase, withCaseOf(words, 'its'))] : [];
  // In "its A operand" and "its not-taken edge", the word is no article.
  const isVerb = articles.has(next) && /^\s+[a-z]+(?![-\w])/.test(rest);
  return isVerb ? [respell(phrase, withCaseOf(words, "it's"))] : [];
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
