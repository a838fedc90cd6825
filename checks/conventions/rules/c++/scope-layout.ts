import type { Declaration } from '../../../source/declarations.js';
import type { Token } from '../../../source/token.js';
import { declarationsOf } from '../../code.js';
import type { PatchedFile } from '../../patched-file.js';
import type { Problem } from '../../rule.js';
import {
  endsLine,
  gapBefore,
  indentOf,
  misindented,
  moveToPreviousLine,
  startsLine,
} from '../../spacing.js';

/** Of a body that is indented, the first new declaration is reported, unless old ones agree. */
function bodyProblems(file: PatchedFile, { head, members }: Declaration, what: string): Problem[] {
  const firsts = members.map((member) => member.head[0]).filter((token) => startsLine(file, token));
  const old = firsts.filter(({ line }) => !file.isAdded(line));
  const established = new Set(old.map(({ line }) => indentOf(file, line)));
  const wanted = indentOf(file, head[0].line);
  return firsts
    .filter(({ line }) => !established.has(indentOf(file, line)))
    .flatMap((token) => misindented(file, token, wanted, `the body of ${what}`))
    .slice(0, 1);
}

function braceProblems(file: PatchedFile, body: Token, what: string): Problem[] {
  const problems: Problem[] = [];
  if (startsLine(file, body)) {
    const edits = endsLine(body) ? moveToPreviousLine(file, body) : [];
    problems.push({ at: body.start, message: `'{' belongs on the line that opens ${what}`, edits });
  }
  const { partner, next } = body;
  const isOneLiner = partner?.line === body.line;
  if (next && !isOneLiner && !endsLine(body) && next.text !== 'namespace') {
    problems.push({ at: next.start, message: `start a new line after the '{' of ${what}` });
  }
  const after = partner?.next;
  if (after?.text === ';' && gapBefore(file, after) === '') {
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
