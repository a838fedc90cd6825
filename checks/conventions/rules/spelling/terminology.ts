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

interface Term {
  readonly use: string;
  readonly not: readonly string[];
  /** Where the same words mean something else. */
  readonly unless?: (phrase: Phrase) => boolean;
  /** Only a note in a comment: GCC's own comments mostly have the other spelling. */
  readonly jargon?: boolean;
}

const counts = wordSet('one two three four five six seven eight single sign n ¤');
const ofSwitches = wordSet('label labels value values bound bounds range statement');

const terms: readonly Term[] = [
  { use: 'alphanumeric', not: ['alpha numeric', 'alpha-numeric'] },
  { use: 'bit-field', not: ['bitfield'] },
  {
    use: 'bit-field',
    not: ['bit field'],
    unless: ({ previous }) => /^\d/.test(previous) || counts.has(previous),
  },
  { use: 'built-in', not: ['builtin'], jargon: true },
  { use: 'dependent', not: ['dependant'] },
  { use: 'dependence', not: ['dependance'] },
  { use: 'dependency', not: ['dependancy'] },
  { use: 'dependencies', not: ['dependancies'] },
  { use: 'independent', not: ['independant'] },
  { use: 'enumerated', not: ['enumeral'], unless: ({ plural }) => plural },
  { use: 'epilogue', not: ['epilog'] },
  { use: 'prologue', not: ['prolog'], unless: isProgrammingLanguage },
  { use: 'file name', not: ['filename'] },
  { use: 'lowercase', not: ['lower case', 'lower-case'], unless: isAboutSwitch },
  { use: 'uppercase', not: ['upper case', 'upper-case'], unless: isAboutSwitch },
  { use: 'nonzero', not: ['non-zero', 'non zero'] },
  {
    use: 'null character',
    not: ['zero character'],
    unless: ({ plural, previous, next }) => plural || previous === 'leading' || next === 'constant',
  },
  {
    use: 'testcase',
    not: ['test case', 'test-case'],
    unless: ({ previous, next }) =>
      /^(?:to|we|only|also|should|must|will)$/.test(previous) || /^(?:where|when|\d+)$/.test(next),
  },
  { use: 'testsuite', not: ['test suite', 'test-suite'] },
];

function isProgrammingLanguage({ words, previous }: Phrase): boolean {
  return words === 'Prolog' && /\w|,/.test(previous);
}

function isAboutSwitch({ plural, next }: Phrase): boolean {
  return plural || ofSwitches.has(next);
}

const termsBySpelling = new Map(terms.flatMap((term) => term.not.map((wrong) => [wrong, term])));
const pattern = phrasePattern([...termsBySpelling.keys()]);

function judge(phrase: Phrase): Problem[] {
  const term = termsBySpelling.get(phrase.words.toLowerCase());
  if (!term || phrase.joined || !isOrdinaryCase(phrase) || term.unless?.(phrase)) return [];
  const severity = term.jargon && phrase.prose.kind === 'comment' ? 'note' : undefined;
  return [respell(phrase, withCaseOf(phrase.words, term.use), severity)];
}

export const terminology: FileRule = {
  ...spellingScope,
  id: 'spelling/terminology',
  summary: "Use GCC's spelling of its terms, such as `bit-field`, `nonzero` and `testcase`.",
  why: `Readers search for one spelling. The terms are: ${[...new Set(terms.map(({ use }) => use))].join(', ')}.
    In a comment, \`builtin\` is only a note, and a word that names a nearby variable is left alone.`,
  examples: [
    {
      wrong: '/* Return non-zero if the prolog saves a bitfield.  */\n',
      right: '/* Return nonzero if the prologue saves a bit-field.  */\n',
    },
  ],
  check: async (file) => (await findPhrases(file, pattern)).flatMap(judge),
};
