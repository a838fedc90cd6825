import type { FileRule } from '../../rule.js';
import { commentedCode, styleScript } from '../scopes.js';

export const finalNewline: FileRule = {
  id: 'style/final-newline',
  severity: 'warning',
  summary: 'End a file with a line end.',
  why: 'ISO C requires it, and without it the next patch that appends a line changes two.',
  source: styleScript,
  ...commentedCode,
  languages: [...commentedCode.languages, 'options', 'texinfo'],
  examples: [{ wrong: 'int count;', right: 'int count;\n' }],
  check(file) {
    const last = file.change.hunks.at(-1)?.lines.findLast(({ kind }) => kind !== 'removed');
    if (!last?.noNewline) return [];
    const number = last.newLine - file.passage.firstLine + 1;
    if (number !== file.lineCount) return [];
    return [{ at: file.line(number).end, message: 'no line end at the end of the file' }];
  },
};
