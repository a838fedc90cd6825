import { wordList } from '../../../text/words.js';
import {
  findPhrases,
  isOrdinaryCase,
  phrasePattern,
  respell,
  withCaseOf,
} from '../../prose/phrases.js';
import type { FileRule } from '../../rule.js';
import { spellingScope } from './scope.js';

function anyOf(words: string): string {
  return `(?:${wordList(words).join('|')})`;
}

// Many words end in -ise on both sides of the Atlantic (exercise, promise, bitwise), and so do
// typing errors. Hence a verb must have one of the stems, or their endings, that take -ize.
const izeStems = anyOf(`
  [a-z]{2}al [a-z]{2}ar [a-z]{2}ic [a-z]{2}[aeo]n [a-z]{3}or [a-z]{2}il [a-z]{2}im [a-z]{2}[ae]t
  real recogn organ synchron synthes emphas parenthes hypothes sanit priorit amort digit quant
  character parameter parametr cluster container raster computer regist[e]r render
  custom random atom econom item parallel serial util apolog anonym scrutin standard jeopard memo
  subsid energ symbol capital canon gimpl string value`);
const ourStems = anyOf(`
  behavi col fav flav hon neighb lab hum rum harb endeav arm rig vig sav vap od parl splend val`);

/** A British spelling as a pattern, and the change that makes it American. */
const differences: readonly [pattern: string, british: RegExp, american: string][] = [
  [`${izeStems}is(?:e[dr]?|ing|ation(?:al)?|abl[ey]|ability)`, /is(?=[a-z]{1,7}$)(?!.*is)/, 'iz'],
  // "Analyses" is also the plural of "analysis".
  ['(?:anal|paral|catal)ys(?:e(?!s)|e[dr]|ing|able)', /ys/, 'yz'],
  [`${ourStems}our(?:ed|ing|al|ally|abl[ey]|ite|hood|ful|less|i[sz]e[dr]?)?`, /our/, 'or'],
  ['(?:cent|met|fib|lit)re', /re$/, 'er'],
  ['centred', /red/, 'ered'],
  ['(?:lice|defe|offe|prete)nce', /ce$/, 'se'],
  ['(?:cancel|label|model|signal|travel|level|total|channel|tunnel)l(?:ed|ing)', /ll/, 'l'],
  ['artefact', /te/, 'ti'],
  ['catalogue', /ue/, ''],
  ['programme', /me$/, ''],
  ['practis(?:e|ed|ing)', /is/, 'ic'],
  ['judgement', /ge/, 'g'],
  ['grey', /e/, 'a'],
];

const pattern = phrasePattern([
  `[a-z]{0,16}?(?:${differences.map(([source]) => source).join('|')})`,
]);

function americanOf(word: string): string {
  return differences.reduce((spelling, [source, british, american]) => {
    return new RegExp(`${source}$`).test(spelling) ? spelling.replace(british, american) : spelling;
  }, word);
}

export const american: FileRule = {
  ...spellingScope,
  id: 'spelling/american',
  summary: 'Spell the American way: `-ize` and `-or`, not `-ise` and `-our`.',
  why: `One spelling makes the manuals consistent and the sources searchable. Identifiers, options,
    addresses, quoted text and names in capitals are left alone.`,
  examples: [
    {
      wrong: '/* Initialise the tags of both neighbours.  */\n',
      right: '/* Initialize the tags of both neighbors.  */\n',
    },
    {
      path: 'README.md',
      wrong: 'Call `set_colour` to change this behaviour.\n',
      right: 'Call `set_colour` to change this behavior.\n',
    },
  ],
  async check(file) {
    return (await findPhrases(file, pattern))
      .filter(isOrdinaryCase)
      .map((phrase) =>
        respell(phrase, withCaseOf(phrase.words, americanOf(phrase.words.toLowerCase()))),
      );
  },
};
