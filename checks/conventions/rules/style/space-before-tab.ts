import { innerBlanks, retabbed } from '../../blanks.js';
import type { FileRule } from '../../rule.js';
import { commentedCode, styleScript } from '../scopes.js';

export const spaceBeforeTab: FileRule = {
  id: 'style/space-before-tab',
  severity: 'error',
  summary: 'Put no space before a tab.',
  why:
    'The tab swallows the space, so it shows only when a diff shifts the line. Past the ' +
    'indentation, this is a warning.',
  source: styleScript,
  ...commentedCode,
  fixes: true,
  examples: [
    { wrong: 'int sum = (one\n  \t   + two);\n', right: 'int sum = (one\n\t   + two);\n' },
  ],
  *check(file) {
    for (const blanks of innerBlanks(file, ' \t')) {
      yield {
        at: blanks.start + blanks.text.indexOf(' \t'),
        message: 'space before a tab',
        severity: blanks.from > 0 ? 'warning' : undefined,
        edits: [retabbed(blanks)],
      };
    }
  },
};
