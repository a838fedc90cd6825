import { wordSet } from '../../../text/words.js';
import { findPhrases, type Phrase, phrasePattern, respell } from '../../prose/phrases.js';
import type { FileRule, Problem } from '../../rule.js';
import { spellingScope } from './scope.js';

const misspellings: Readonly<Record<string, readonly string[]>> = {
  ColdFire: ['coldfire', 'Coldfire'],
  GCC: ['GNU CC'],
  'GNU/Linux': ['Linux/GNU'],
  H8S: ['H8/S'],
  MicroVAX: ['microvax', 'microVAX'],
  MIPS: ['Mips', 'mips'],
  'Objective-C': ['Objective C'],
  PowerPC: ['powerpc', 'powerPC', 'PowerPc', 'Powerpc'],
  'Red Hat': ['RedHat', 'Redhat'],
  SPARC: ['Sparc', 'sparc'],
  VAX: ['vax', 'Vax'],
  VAXen: ['vaxen', 'vaxes'],
};
const rightNames = new Map(
  Object.entries(misspellings).flatMap(([right, all]) => all.map((wrong) => [wrong, right])),
);
const pattern = phrasePattern(
  [...rightNames.keys(), '[Ll]inux', 'Windows', '[Oo]pen(?: |-)?[Ss]ource'],
  '',
);

const wholeSystems = /^(?:system|distribution|distro|host|target|platform|machine)s?$/;
const beforeWindows = wordSet('microsoft ms register .');

/** Which name is right depends on the meaning, so there is no repair. */
function advise({ words, previous, next, start: at }: Phrase): Problem | undefined {
  if (words === 'Windows') {
    if (previous === '' || beforeWindows.has(previous)) return undefined;
    return { at, message: "write 'Microsoft Windows', not 'Windows'", severity: 'note' };
  }
  if (/^open/i.test(words)) {
    if (/^files?$/.test(next) || previous === 'to') return undefined;
    return { at, message: `write 'free software' or 'free', not '${words}'`, severity: 'note' };
  }
  if (wholeSystems.test(next)) return { at, message: `write 'GNU/Linux', not '${words}'` };
  const isSystem = /^(?:on|under)$/.test(previous) && !/^(?:kernels?|\d+)$/.test(next);
  if (words === 'Linux' && !isSystem) return undefined;
  return {
    at,
    message: "write 'GNU/Linux' for the system, 'Linux' for the kernel",
    severity: 'note',
  };
}

function judge(phrase: Phrase): Problem[] {
  // A lowercase name is right for a target triplet, a folder, or a list of configure's values.
  if (phrase.joined || phrase.plural || /^(?:sub)?director|^folder/.test(phrase.next)) return [];
  if (phrase.previous === ',' && phrase.next === ',' && /^[a-z]/.test(phrase.words)) return [];
  const right = rightNames.get(phrase.words);
  const problem = right === undefined ? advise(phrase) : respell(phrase, right);
  return problem ? [problem] : [];
}

export const names: FileRule = {
  ...spellingScope,
  id: 'spelling/names',
  summary: 'Write the names of products and systems as the conventions list them.',
  why: `The names are: ${Object.keys(misspellings).join(', ')}, Microsoft Windows and free software.
    Target triplets and paths are left alone. Where the right name depends on what is meant, as with
    \`Linux\`, the finding is a note.`,
  examples: [
    {
      wrong: '/* Unlike Sparc, powerpc has no register windows.  */\n',
      right: '/* Unlike SPARC, PowerPC has no register windows.  */\n',
    },
  ],
  check: async (file) => (await findPhrases(file, pattern)).flatMap(judge),
};
