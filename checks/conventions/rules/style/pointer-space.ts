import { gccConventions } from '../../../rule.js';
import { roleOf } from '../../../source/expressions.js';
import { isAnnotation, isName, qualifiers } from '../../../source/keywords.js';
import { isOneOf } from '../../../source/navigate.js';
import type { Token } from '../../../source/token.js';
import { addedTokens, structureOf } from '../../code.js';
import type { PatchedFile } from '../../patched-file.js';
import type { Edit, FileRule } from '../../rule.js';
import { setGapBefore } from '../../spacing.js';
import { gccStatements } from '../scopes.js';

/** Joins the last `*` or `&` of a run to the name that it declares. */
function joinToName(file: PatchedFile, first: Token): Edit[] {
  let last = first;
  while (last.next && isOneOf(last.next, '*', '&')) last = last.next;
  const name = last.next;
  if (!name?.gap || name.text.startsWith('__') || isAnnotation(name.text)) return [];
  // `* const` is as common as `*const`, so only a space that is on the wrong side moves.
  const isMoved = qualifiers.has(name.text) && first.gap === '';
  return isName(name) || isMoved || name.text === 'operator' ? [setGapBefore(name, '')] : [];
}

export const pointerSpace: FileRule = {
  id: 'style/pointer-space',
  severity: 'error',
  summary: 'Write `type *name` and `(type *) x`: the space goes before the `*`.',
  why:
    'The `*` belongs to the declarator, as `int *a, b` shows. The conventions name only casts and ' +
    'declarations of pointers, so references, template arguments and `type * name` are warnings.',
  source: gccConventions('Expressions'),
  ...gccStatements,
  fixes: true,
  examples: [
    { wrong: 'char* copy (const char * text);\n', right: 'char *copy (const char *text);\n' },
    { wrong: 'void *data = (void*) text;\n', right: 'void *data = (void *) text;\n' },
  ],
  *check(file) {
    for (const token of addedTokens(file, '*', ...(file.language === 'c' ? [] : ['&', '&&']))) {
      const [before, after] = [token.gap, token.next?.gap];
      const isPlain = before !== '' && !after && !isOneOf(token.next, '*', '&');
      if (isPlain || before === undefined) continue;
      const structure = file.view(structureOf);
      if (roleOf(token, structure) !== 'declarator') continue;
      const edits = [...(before ? [] : [setGapBefore(token, ' ')]), ...joinToName(file, token)];
      if (edits.length === 0) continue;
      const isNamed = token.text === '*' && !before && !isOneOf(token.next, '>', '>>', ',');
      yield {
        at: token.start,
        message: before
          ? `space between '${token.text}' and the name that it declares`
          : `the space goes before '${token.text}' in a type`,
        severity: isNamed ? undefined : 'warning',
        edits,
      };
    }
  },
};
