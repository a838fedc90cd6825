import { tabWidth } from '../../../text/tabs.js';
import { innerBlanks, retabbed } from '../../blanks.js';
import { isInComment } from '../../literals.js';
import type { FileRule } from '../../rule.js';
import { commentedCode, styleScript } from '../scopes.js';

const eightSpaces = ' '.repeat(tabWidth);

export const tabs: FileRule = {
  id: 'style/tabs',
  severity: 'error',
  summary: 'Indent with a tab for every eight columns.',
  why:
    'GCC indents with tabs, then spaces for the rest, and mixed forms look misaligned in a diff. ' +
    'Eight spaces further along a line of code are a note. Strings and the insides of diagrams ' +
    'are left alone.',
  source: styleScript,
  ...commentedCode,
  profiles: ['gcc'],
  fixes: true,
  examples: [
    { wrong: 'int sum = (one\n           + two);\n', right: 'int sum = (one\n\t   + two);\n' },
  ],
  *check(file) {
    for (const blanks of innerBlanks(file, eightSpaces)) {
      const at = blanks.start + blanks.text.indexOf(eightSpaces);
      const edits = [retabbed(blanks)];
      if (blanks.from === 0) {
        yield { at, message: 'indent with a tab instead of eight spaces', edits };
      } else if (!isInComment(file, at) && file.language !== 'definitions') {
        yield { at, message: 'align with a tab instead of eight spaces', severity: 'note', edits };
      }
    }
  },
};
