import { gnuStandards } from '../../../rule.js';
import { wordSet } from '../../../source/words.js';
import { commentsOf } from '../../comments.js';
import type { FileRule } from '../../rule.js';
import { hasRoom } from '../../spacing.js';
import { gnuCode, indentedCode } from '../scopes.js';

const abbreviations = wordSet(`
  eg ie etc cf vs viz resp approx incl excl al no nr fig sec sect ch chap vol ed pp para rev ver
  inc ltd co corp dr mr mrs ms prof st jr esp wrt aka ref eq max min op`);

/** A stop, one space or more than two, and a capital. */
const sentenceGap = /[.?!](?: | {3,4})(?=[A-Z])/g;

/** Whether the text before a stop ends a sentence, and not an abbreviation, initial or item number. */
function endsSentence(before: string, stop: string): boolean {
  const word = /[\w.']*[)\]'"]?$/.exec(before)?.[0] ?? '';
  if (stop !== '.') return /^[a-z]{2,}$/.test(word);
  if (/[)\]'"]$/.test(word)) return !word.endsWith('..');
  if (/^[\d.]*$|^\w$|^[ivx]+$/.test(word)) return /[a-z] (?:\d+|[A-Z])$/.test(before);
  return !/^(?:\w\.)+\w$|\.$/.test(word) && !abbreviations.has(word.toLowerCase());
}

export const sentenceSpacing: FileRule = {
  id: 'style/sentence-spacing',
  severity: 'warning',
  summary: 'Put two spaces after the end of a sentence in a comment.',
  why:
    "That is how an editor's sentence commands tell an end from an abbreviation. `i.e.`, initials " +
    'and the numbers of a list end no sentence. The fix is made where the line has room.',
  source: gnuStandards('Commenting Your Work'),
  ...gnuCode,
  languages: indentedCode.languages,
  fixes: true,
  examples: [
    {
      wrong: '/* Scan the list. Stop at zero.  */\n',
      right: '/* Scan the list.  Stop at zero.  */\n',
    },
  ],
  *check(file) {
    for (const { text, start } of file.view(commentsOf)) {
      for (const { 0: match, index } of text.matchAll(sentenceGap)) {
        if (!endsSentence(text.slice(Math.max(0, index - 40), index), match[0])) continue;
        const edit = { start: start + index + 1, end: start + index + match.length, text: '  ' };
        const fits = match.length > 2 || hasRoom(file.lineAt(edit.start), 1);
        yield {
          at: edit.start,
          message: 'put two spaces between sentences',
          edits: fits ? [edit] : [],
        };
      }
    }
  },
};
