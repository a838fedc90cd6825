import type { Language } from '../../../profiles/file-kind.js';
import { gccConventions } from '../../../rule.js';
import { countBefore, displayWidth, type Line } from '../../../source/lines.js';
import type { PatchedFile } from '../../patched-file.js';
import { texinfoOf } from '../../prose/texinfo.js';
import type { FileRule } from '../../rule.js';
import { columnLimit } from '../../spacing.js';
import { indentedCode } from '../scopes.js';

/** An address or an included path cannot be broken. */
const unbreakable = /^\s*#\s*include\b|\b(?:https?|ftp):\/\/\S{40}/;

/** Scripts read some tables line by line. */
const tableRow = /^\w+ ?\(/;

const lenientLanguages: readonly Language[] = ['machine-description', 'definitions', 'texinfo'];

function firstCharacterPastLimit({ text, start }: Line): number {
  let length = 1;
  while (displayWidth(text.slice(0, length)) <= columnLimit) length++;
  return start + length - 1;
}

/** In a manual, only running text can be broken anywhere. */
function isBreakable(file: PatchedFile, line: Line): boolean {
  if (unbreakable.test(line.text)) return false;
  if (file.language === 'definitions') return !tableRow.test(line.text);
  if (file.language !== 'texinfo') return true;
  const paragraphs = file.view(texinfoOf);
  const paragraph = paragraphs[countBefore(paragraphs, ({ start }) => start > line.end) - 1];
  const running = paragraph?.text.slice(
    Math.max(0, line.start - paragraph.start),
    line.end - paragraph.start,
  );
  return !/^@[a-z]+ /.test(line.text) && /[a-z] [a-z]/.test(running ?? '');
}

export const lineLength: FileRule = {
  id: 'style/line-length',
  severity: 'error',
  summary: 'Keep lines within 80 columns.',
  why:
    'Code is read in 80-column windows and quoted in mail. A tab runs to the next multiple of 8. ' +
    'Lines with a long URL or an `#include` are left alone, as are the rows of `.def` and `.opt` ' +
    'tables. In a machine description, where some strings cannot be broken, in the rest of a ' +
    'table and in the running text of a manual, this is a note.',
  source: gccConventions('Line Length'),
  ...indentedCode,
  languages: [...indentedCode.languages, 'definitions', 'texinfo'],
  examples: [
    {
      wrong:
        'int total = first_operand_of_the_sum + second_operand_of_the_sum + the_third_operand;\n',
      right:
        'int total = (first_operand_of_the_sum + second_operand_of_the_sum\n\t     + the_third_operand);\n',
    },
  ],
  *check(file) {
    for (const line of file.addedLines) {
      if (line.text.length <= columnLimit && !line.text.includes('\t')) continue;
      const width = displayWidth(line.text.trimEnd());
      if (width <= columnLimit || !isBreakable(file, line)) continue;
      yield {
        at: firstCharacterPastLimit(line),
        message: `line is ${width} columns long; the limit is ${columnLimit}`,
        severity: lenientLanguages.includes(file.language) ? 'note' : undefined,
      };
    }
  },
};
