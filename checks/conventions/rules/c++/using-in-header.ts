import { gccConventions } from '../../../rule.js';
import { addedTokens, declarationsOf, isHeader } from '../../code.js';
import type { FileRule } from '../../rule.js';
import { compilerCxx } from '../scopes.js';

export const usingInHeader: FileRule = {
  id: 'c++/using-in-header',
  severity: 'warning',
  summary: 'Put no `using` directive, and no `using` declaration at namespace scope, in a header.',
  why: 'It would change what names mean in every file that includes the header. Aliases, and declarations inside a class or function, are left alone.',
  source: gccConventions('Namespaces'),
  ...compilerCxx,
  examples: [
    {
      path: 'gcc/example.h',
      wrong: 'using namespace rtl_ssa;\ninsn_info *first_insn ();\n',
      right: 'rtl_ssa::insn_info *first_insn ();\n',
    },
  ],
  *check(file) {
    if (!isHeader(file)) return;
    for (const { next, start } of addedTokens(file, 'using')) {
      if (next?.text === 'namespace') yield { at: start, message: "'using namespace' in a header" };
    }
    for (const { head, parent } of declarationsOf(file, 'other')) {
      const [first] = head;
      if (first.text === 'using' && first.next?.text !== 'namespace' && parent?.kind !== 'class') {
        yield { at: first.start, message: "a 'using' declaration at namespace scope in a header" };
      }
    }
  },
};
