import { isInLiteral } from '../../literals.js';
import type { FileRule } from '../../rule.js';
import { commentedCode, styleScript } from '../scopes.js';

function lengthWithoutBlanks(text: string): number {
  let { length } = text;
  while (text[length - 1] === ' ' || text[length - 1] === '\t') length--;
  return length;
}

export const trailingWhitespace: FileRule = {
  id: 'style/trailing-whitespace',
  severity: 'error',
  summary: 'End no line with a space or a tab.',
  why:
    'Trailing blanks are invisible, and make noise in later diffs. Blanks inside a string are ' +
    'data. Those after a backslash are reported but not fixed, since that would join two lines.',
  source: styleScript,
  ...commentedCode,
  languages: [...commentedCode.languages, 'options', 'texinfo'],
  fixes: true,
  examples: [{ wrong: 'int count; \n', right: 'int count;\n' }],
  *check(file) {
    for (const { text, start, end } of file.addedLines) {
      const at = start + lengthWithoutBlanks(text);
      if (at === end || isInLiteral(file, at)) continue;
      // In Texinfo, `@ ` is a command.
      const isEscaped = file.text[at - 1] === (file.language === 'texinfo' ? '@' : '\\');
      const edits = isEscaped ? [] : [{ start: at, end, text: '' }];
      yield { at, message: 'trailing white space', edits };
    }
  },
};
