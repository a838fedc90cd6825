import { gccConventions } from '../../../rule.js';
import { classesOf, hasWord } from '../../classes.js';
import type { FileRule } from '../../rule.js';
import { compilerCxx } from '../scopes.js';

export const virtualOverload: FileRule = {
  id: 'c++/virtual-overload',
  severity: 'note',
  summary: 'Do not overload a virtual function.',
  why: 'A derived class that overrides one overload hides the others. Overriders, which have no choice, are left alone.',
  source: gccConventions('Overloading Functions'),
  ...compilerCxx,
  examples: [
    {
      wrong: 'class node : base\n{\n  virtual void add (tree);\n  virtual void add (rtx);\n};\n',
      right:
        'class node : base\n{\n  virtual void add_tree (tree);\n  virtual void add_rtx (rtx);\n};\n',
    },
  ],
  *check(file) {
    for (const { functions } of file.view(classesOf)) {
      const seen = new Set<string>();
      for (const member of functions) {
        if (!hasWord(member, 'virtual') || hasWord(member, 'override', 'final')) continue;
        const { name, token } = member.declarator;
        if (seen.has(name))
          yield { at: token.start, message: `virtual function '${name}' is overloaded` };
        seen.add(name);
      }
    }
  },
};
