import type { Declaration } from '../../../source/declarations.js';
import type { Token } from '../../../source/token.js';
import { declarationsOf } from '../../code.js';
import type { PatchedFile } from '../../patched-file.js';
import type { Problem } from '../../rule.js';
import { endsLine, newlyMisindented, moveToPreviousLine } from '../../spacing.js';

function bodyProblems(file: PatchedFile, { head, members }: Declaration, what: string): Problem[] {
  const firsts = members.map((member) => member.head[0]).filter((token) => token.startsLine);
  return newlyMisindented(file, firsts, file.indentOf(head[0].line), `the body of ${what}`);
}

function braceProblems(file: PatchedFile, body: Token, what: string): Problem[] {
  const problems: Problem[] = [];
  if (body.startsLine) {
    const edits = endsLine(body) ? moveToPreviousLine(file, body) : [];
    problems.push({ at: body.start, message: `'{' belongs on the line that opens ${what}`, edits });
  }
  const { partner, next } = body;
  const isOneLiner = partner?.line === body.line;
  if (next && !isOneLiner && !endsLine(body) && next.text !== 'namespace') {
    problems.push({ at: next.start, message: `start a new line after the '{' of ${what}` });
  }
  const after = partner?.next;
  if (after?.text === ';' && after.gap === '') {
    const edits = [{ start: after.start, end: after.end, text: '' }];
    problems.push({ at: after.start, message: `no ';' follows the '}' of ${what}`, edits });
  }
  return problems;
}

/** Namespaces and `extern "C"` blocks are laid out alike. `what` names the kind in messages. */
export function scopeLayout(file: PatchedFile, kind: Declaration['kind'], what: string): Problem[] {
  return declarationsOf(file, kind).flatMap((scope) =>
    scope.body
      ? [...braceProblems(file, scope.body, what), ...bodyProblems(file, scope, what)]
      : [],
  );
}
