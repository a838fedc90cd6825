import { gccConventions } from '../../../rule.js';
import { typeKeyOf } from '../../../source/declarator.js';
import type { Token } from '../../../source/token.js';
import { addedTokens, structureOf } from '../../code.js';
import type { PatchedFile } from '../../patched-file.js';
import type { FileRule } from '../../rule.js';
import { misindented, reindent } from '../../spacing.js';
import { compilerCxx } from '../scopes.js';

/** That of the class head. If a hunk does not show it, members in column 2 tell. */
function labelColumn(file: PatchedFile, { parent, next: colon }: Token): number | undefined {
  const owner = file.view(structureOf).bodies.get(parent);
  const key = owner?.kind === 'class' ? typeKeyOf(owner.head) : undefined;
  if (key) return file.indentOf(key.line);
  return !file.whole && colon?.next?.startsLine && file.indentOf(colon.next.line) === 2
    ? 0
    : undefined;
}

export const accessLabel: FileRule = {
  id: 'c++/access-label',
  severity: 'warning',
  summary: 'Do not indent `public:`, `protected:` or `private:`.',
  why: 'In the column of the class head, the labels stand out from the members that they divide.',
  source: gccConventions('Class Definitions'),
  ...compilerCxx,
  fixes: true,
  examples: [
    {
      wrong: 'class pool\n{\n public:\n  void clear ();\n};\n',
      right: 'class pool\n{\npublic:\n  void clear ();\n};\n',
    },
  ],
  *check(file) {
    for (const label of addedTokens(file, 'public', 'protected', 'private')) {
      const wanted =
        label.startsLine && label.next?.text === ':' ? labelColumn(file, label) : undefined;
      if (wanted === undefined || label.directive) continue;
      for (const problem of misindented(file, label, wanted, `'${label.text}:'`)) {
        yield { ...problem, edits: [reindent(file, label.line, wanted)] };
      }
    }
  },
};
