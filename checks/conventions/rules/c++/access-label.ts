import { gccConventions } from '../../../rule.js';
import { classesOf } from '../../classes.js';
import type { FileRule } from '../../rule.js';
import { misindented, reindent } from '../../spacing.js';
import { compilerCxx } from '../scopes.js';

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
    for (const { declaration, key } of file.view(classesOf)) {
      const wanted = file.indentOf(key.line);
      for (const { kind, head } of declaration.members) {
        const [label] = head;
        if (kind !== 'access' || !label.startsLine) continue;
        for (const problem of misindented(file, label, wanted, `'${label.text}:'`)) {
          yield { ...problem, edits: [reindent(file, label.line, wanted)] };
        }
      }
    }
  },
};
