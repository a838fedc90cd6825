import { gnuStandards } from '../../../rule.js';
import { type CommentText, commentsOf } from '../../comments.js';
import type { PatchedFile } from '../../patched-file.js';
import type { FileRule, Problem } from '../../rule.js';
import { columnLimit, hasRoom } from '../../spacing.js';
import { gnuCode, commentedCode } from '../scopes.js';

/** Running text at the end of a comment, as opposed to a name, a formula or a line of code. */
const endsInWords = /(?:^|\s)[A-Za-z][a-z\d]*,? [\w-]+,? [\w.-]*[A-Za-z\d]$/;

function standsAlone(file: PatchedFile, { start, end }: CommentText): boolean {
  const [first, last] = [file.lineAt(start), file.lineAt(end)];
  if (start - first.start > columnLimit || last.end - end > columnLimit) return false;
  return `${file.text.slice(first.start, start)}${file.text.slice(end, last.end)}`.trim() === '';
}

function endProblem(file: PatchedFile, comment: CommentText): Problem | undefined {
  const body = comment.text.slice(0, -2).trimEnd();
  const gap = comment.text.slice(body.length, -2);
  const at = comment.start + body.length;
  // A wider gap lines the end up with those of a box or a table.
  if (gap.length > 4 || /[\n\t]/.test(gap)) return undefined;
  const tail = body.slice(-columnLimit);
  if (/[\w)\]'"]\.$/.test(tail)) {
    if (gap === '  ') return undefined;
    const fits = hasRoom(file.lineAt(at), 2 - gap.length);
    const edits = fits ? [{ start: at, end: at + gap.length, text: '  ' }] : [];
    return { at, message: "put two spaces between the full stop and '*/'", edits };
  }
  const lastLine = tail.slice(tail.lastIndexOf('\n') + 1).replace('/*', ' ');
  const isListOrCode = !/ [a-z]+\b/.test(lastLine) || /[=;{}<>]|--/.test(lastLine);
  if (!endsInWords.test(lastLine) || isListOrCode) return undefined;
  const isSentence = standsAlone(file, comment) && /^\/\*\s+[A-Z][a-z ]/.test(comment.text);
  const message = 'end the comment with a full stop and two spaces';
  return { at, message, severity: isSentence ? undefined : 'note' };
}

export const commentEnd: FileRule = {
  id: 'style/comment-end',
  severity: 'warning',
  summary: 'End a comment with a full stop and two spaces.',
  why:
    'Comments are sentences, and the last one ends like the others. Names, formulas and tags such ' +
    'as `/* FALLTHRU */` are left alone. A missing stop is not fixed, and beside code it is a note.',
  source: gnuStandards('Commenting Your Work'),
  ...gnuCode,
  languages: commentedCode.languages,
  fixes: true,
  examples: [{ wrong: '/* Stop at zero. */\n', right: '/* Stop at zero.  */\n' }],
  *check(file) {
    for (const comment of file.view(commentsOf)) {
      const isBlock = comment.text.endsWith('*/') && !/^\s*(?:\/\/|;)/.test(comment.text);
      const problem = isBlock ? endProblem(file, comment) : undefined;
      if (problem) yield problem;
    }
  },
};
