import type { PatchedFile } from '../../patched-file.js';
import type { FileRule, Problem } from '../../rule.js';
import { inText, type TexinfoMatch, texinfoScope } from './scope.js';

/** The usual letters for a quantity, unless they name a register, a flag or a product. */
const letter =
  /(?<![^\s(/¦]|(?:OS|[Rr]egister|[Ff]lag|Series|Model)\s)[XYN](?=[\s,/)]|\.(?!\w)|$)(?!\/A|\s+(?:[A-Z]|reg|flag|bit\b|ext|server|axis))/g;

/** The names in the parameter list that follows a hook's text. */
function parametersOf(file: PatchedFile, { start }: TexinfoMatch): string[] {
  const list = /",\s[^"()]{1,100}\(([^()]*)\)/.exec(file.text.slice(start, start + 4000))?.[1];
  return list?.match(/(?<=[\w*&] [*&]*)[a-z_]+(?=,|$)/g) ?? [];
}

function problem({ start, text }: TexinfoMatch): Problem {
  return { at: start, message: `write @var{${text.toLowerCase()}}, not ${text}` };
}

/** Capitals that are acronyms as well as likely names of parameters. */
const acronyms = /^(?:ABI|RTX|RTL|ID|PC|CFA|SP|FP|ISA|CPU|VF|GOT|PLT|[XYN])$/;

export const metavariable: FileRule = {
  ...texinfoScope,
  id: 'texinfo/metavariable',
  summary: 'Write a parameter or a placeholder as `@var{x}`, not in capitals.',
  why: `Capitals are the convention of comments; a manual has markup for this. The rule knows the
    letters X, Y and N, and a hook's own parameters. Outside hook texts a letter often names a
    register, so there it is a note.`,
  examples: [
    {
      path: 'gcc/target.def',
      wrong:
        'DEFHOOK\n(tag_count,\n "Return N if SIZE needs that many tags.",\n int, (int size), NULL)\n',
      right:
        'DEFHOOK\n(tag_count,\n "Return @var{n} if @var{size} needs that many tags.",\n int, (int size), NULL)\n',
    },
  ],
  check(file) {
    // In a table of features, Y and N are answers.
    const letters = inText(file, letter)
      .filter(({ paragraph }) => !paragraph.source.includes('@tab'))
      .map(problem);
    if (file.language === 'texinfo')
      return letters.map((found) => ({ ...found, severity: 'note' }));
    const parameters = inText(file, /\b[A-Z]+\b/g).filter(
      (match) =>
        !acronyms.test(match.text) && parametersOf(file, match).includes(match.text.toLowerCase()),
    );
    return [...letters, ...parameters.map(problem)];
  },
};
