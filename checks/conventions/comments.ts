import type { Span } from '../source/token.js';
import { codeOf } from './code.js';
import type { PatchedFile } from './patched-file.js';
import { hasSilencer } from './silence.js';

export interface CommentText extends Span {
  readonly text: string;
}

/** For `file.view`: the comments with an added line, a machine description's `;;` lines too. */
export function commentsOf(file: PatchedFile): readonly CommentText[] {
  const inCode = file.view(codeOf).addedComments;
  const ownLines =
    file.language === 'machine-description'
      ? file.addedLines.filter(({ text }) => /^\s*;;|^;\s/.test(text))
      : [];
  return [...inCode, ...ownLines].filter(({ text }) => !hasSilencer(text) || text.includes('\n'));
}
