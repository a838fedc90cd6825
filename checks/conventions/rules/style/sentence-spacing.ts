import { gnuStandards } from '../../../rule.js';
import { wordSet } from '../../../text/words.js';
import { type CommentText, commentsOf } from '../../comments.js';
import type { PatchedFile } from '../../patched-file.js';
import { texinfoOf } from '../../prose/texinfo.js';
import type { FileRule, Problem } from '../../rule.js';
import { hasRoom } from '../../spacing.js';
import { gnuCode, commentedCode } from '../scopes.js';

const abbreviations = wordSet(`
  eg ie cf vs viz resp approx incl excl al no nr fig sec sect ch chap vol ed pp para rev ver
  inc ltd co corp dr mr mrs ms prof st jr esp wrt aka ref eq max min op`);

/** A stop, one space or more than two, and a letter. */
const sentenceGap = /[.?!](?: | {3,4})(?=[A-Za-z])/g;

/** Whether the text before a stop ends a sentence, and not an abbreviation, initial or item number. */
function endsSentence(before: string, stop: string, after: string): boolean {
  const word = /[\w.']*[)\]'"]?$/.exec(before)?.[0] ?? '';
  if (word === 'etc') return /^[A-Z][a-z]/.test(after);
  if (stop !== '.') return /^[a-z]{2,}$/.test(word);
  if (/[)\]'"]$/.test(word)) return !word.endsWith('..');
  if (/^[\d.]*$|^\w$|^[ivx]+$/.test(word))
    return /\b(?!by )[a-z]+ (?:\d+|[A-Z])$|[-+*=] \w$/.test(before);
  return !/^(?:\w\.)+\w$|\.$/.test(word) && !abbreviations.has(word.toLowerCase());
}

function* gapProblems(
  file: PatchedFile,
  { text, start }: Pick<CommentText, 'text' | 'start'>,
  mayFix: boolean,
): Generator<Problem> {
  if (!/[.?!] /.test(text)) return;
  for (const { 0: match, index } of text.matchAll(sentenceGap)) {
    const before = text.slice(Math.max(0, index - 40), index);
    const after = text.slice(index + match.length, index + match.length + 2);
    if (!endsSentence(before, match[0], after)) continue;
    const edit = { start: start + index + 1, end: start + index + match.length, text: '  ' };
    if (/^[A-Z]/.test(after)) {
      const fits = match.length > 2 || hasRoom(file.lineAt(edit.start), 1);
      const message = 'put two spaces between sentences';
      yield { at: edit.start, message, edits: fits && mayFix ? [edit] : [] };
    } else if (match[0] === '.' && /\s[A-Za-z][a-z]{3,}$/.test(before)) {
      const message = 'if a sentence ends here, begin the next with two spaces and a capital';
      yield { at: edit.start, message, severity: 'note' };
    }
  }
}

export const sentenceSpacing: FileRule = {
  id: 'style/sentence-spacing',
  severity: 'warning',
  summary: 'Put two spaces after the end of a sentence, in a comment or a manual.',
  why:
    "That is how an editor's sentence commands tell an end from an abbreviation. `i.e.`, initials " +
    'and the numbers of a list end no sentence. The fix is made where the line has room.',
  source: gnuStandards('Commenting Your Work'),
  ...gnuCode,
  languages: [...commentedCode.languages, 'texinfo'],
  fixes: true,
  examples: [
    {
      wrong: '/* Scan the list. Stop at zero.  */\n',
      right: '/* Scan the list.  Stop at zero.  */\n',
    },
  ],
  *check(file) {
    for (const passage of file.view(commentsOf)) yield* gapProblems(file, passage, true);
    // The text of a hook must stay the same as its copy in `tm.texi`.
    for (const paragraph of file.view(texinfoOf)) {
      yield* gapProblems(file, paragraph, !paragraph.repeated);
    }
  },
};
