import { gccConventions } from '../../../rule.js';
import { displayWidth, type Line } from '../../../source/lines.js';
import type { FileRule } from '../../rule.js';
import { columnLimit } from '../../spacing.js';
import { indentedCode } from '../scopes.js';

/** An address or an included path cannot be broken. */
const unbreakable = /^\s*#\s*include\b|\b(?:https?|ftp):\/\/\S{40}/;

function firstCharacterPastLimit({ text, start }: Line): number {
  let length = 1;
  while (displayWidth(text.slice(0, length)) <= columnLimit) length++;
  return start + length - 1;
}

export const lineLength: FileRule = {
  id: 'style/line-length',
  severity: 'error',
  summary: 'Keep lines within 80 columns.',
  why:
    'Code is read in 80-column windows and quoted in mail. A tab runs to the next multiple of 8. ' +
    'Lines with a long URL or an `#include` are left alone, as are `.def` and `.opt` tables. In a ' +
    'machine description, where some strings cannot be broken, this is a note.',
  source: gccConventions('Line Length'),
  ...indentedCode,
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
      if (width <= columnLimit || unbreakable.test(line.text)) continue;
      yield {
        at: firstCharacterPastLimit(line),
        message: `line is ${width} columns long; the limit is ${columnLimit}`,
        severity: file.language === 'machine-description' ? 'note' : undefined,
      };
    }
  },
};
