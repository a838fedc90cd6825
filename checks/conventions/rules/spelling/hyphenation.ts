import { wordSet } from '../../../text/words.js';
import {
  findPhrases,
  isOrdinaryCase,
  type Phrase,
  phrasePattern,
  respell,
  withCaseOf,
} from '../../prose/phrases.js';
import type { FileRule, Problem } from '../../rule.js';
import { spellingScope } from './scope.js';
import { wordClassOf } from './word-class.js';

/** Two words as a noun, hyphenated as an adjective, and never one word. */
const compounds = ['back end', 'front end', 'bug fix', 'compile time', 'link time'];
/** For these, the conventions settle only the adjective or only the noun. */
const adjectives = ['command line', 'floating point'];
const nouns = ['return type', 'return value'];

const supportSoftware = wordSet('library libraries');
const changesOfDuration = /^(?:reduc|increas|decreas|improv|sav|wast|limit)(?:e|e?s|ed|ing)?$/;
const uncounted = wordSet('field fields position positions set sets and or');
const halves = wordSet('low lower high higher upper top bottom first last');

const pattern = phrasePattern([
  ...[...compounds, ...adjectives, ...nouns, 'run time'].map((noun) =>
    noun.replace(' ', '(?: |-)?'),
  ),
  String.raw`(?:[4-9]|[1-9]\d{1,3})(?: )?bit`,
]);

function lettersOf(words: string): string {
  return words.replace(/[- ]/, '').toLowerCase();
}

/** "Runtime" is the support software; "run time" is when the program runs. */
function runTimeSpelling(phrase: Phrase): string | undefined {
  const wordClass = wordClassOf(phrase);
  if (supportSoftware.has(phrase.next)) return 'runtime';
  if (phrase.previous === 'at') return wordClass === 'adjective' ? undefined : 'run time';
  const happensThen = /^(?:check|test|error|failure|constant|value|cost|overhead|condition)s?$/;
  return !phrase.plural && happensThen.test(phrase.next) ? 'run-time' : undefined;
}

/** In "the low 128 bit", the number counts bits and describes nothing. */
function describesWidth(phrase: Phrase): boolean {
  const wordClass = wordClassOf(phrase);
  if (wordClass !== undefined) return wordClass === 'adjective';
  return /^[\w¤]/.test(phrase.next) && !uncounted.has(phrase.next) && !halves.has(phrase.previous);
}

/** The right spelling, where it is certain. */
function spellingOf(phrase: Phrase): string | undefined {
  const letters = lettersOf(phrase.words);
  const wordClass = wordClassOf(phrase);
  if (/^\d/.test(letters)) {
    return describesWidth(phrase) ? letters.replace('bit', '-bit') : undefined;
  }
  if (wordClass === 'noun' && changesOfDuration.test(phrase.previous)) {
    if (letters === 'compiletime') return 'compilation time';
    if (letters === 'runtime') return 'execution time';
  }
  if (letters === 'runtime') return runTimeSpelling(phrase);
  const candidates = [...compounds, ...(wordClass === 'noun' ? nouns : adjectives)];
  const noun = wordClass && candidates.find((candidate) => lettersOf(candidate) === letters);
  return wordClass === 'adjective' ? noun?.replace(' ', '-') : noun;
}

function judge(phrase: Phrase): Problem[] {
  if (phrase.joined || !isOrdinaryCase(phrase)) return [];
  const words = phrase.words.toLowerCase();
  const right = spellingOf(phrase);
  if (right) return right === words ? [] : [respell(phrase, withCaseOf(phrase.words, right))];
  const noun = compounds.find((compound) => lettersOf(compound) === words);
  if (!noun) return [];
  const choice = `'${noun}' (noun) or '${noun.replace(' ', '-')}' (adjective)`;
  return [{ at: phrase.start, message: `write ${choice}, not '${phrase.words}'` }];
}

export const hyphenation: FileRule = {
  ...spellingScope,
  id: 'spelling/hyphenation',
  summary: 'Write `back end` and `run time` as nouns, `back-end` and `32-bit` as adjectives.',
  why: `The hyphen shows which words belong together. The same goes for front end, bug fix, compile
    time, link time, command line, floating point, return type and return value. A \`runtime\` is
    support software; durations are \`compilation time\` and \`execution time\`. The rule speaks only
    where the next word settles the matter, or where no reading is right.`,
  examples: [
    {
      wrong: '/* The backend can split a 64 bit floating point value at runtime.  */\n',
      right: '/* The back end can split a 64-bit floating-point value at run time.  */\n',
    },
  ],
  check: async (file) => (await findPhrases(file, pattern)).flatMap(judge),
};
