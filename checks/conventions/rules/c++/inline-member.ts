import { gccConventions } from '../../../rule.js';
import { childrenOf, isOneOf } from '../../../source/navigate.js';
import { classesOf, isVirtual } from '../../classes.js';
import { wasThereBefore } from '../../deletions.js';
import type { FileRule } from '../../rule.js';
import { compilerCxx } from '../scopes.js';

export const inlineMember: FileRule = {
  id: 'c++/inline-member',
  severity: 'note',
  summary: 'Define member functions outside their class.',
  why: 'The class then reads as an interface. Virtual functions and bodies of one statement, which GCC keeps in the class, are left alone, as is a `struct`.',
  source: gccConventions('Class Member Definitions'),
  ...compilerCxx,
  examples: [
    {
      wrong: 'class pool\n{\n  void clear ()\n  {\n    release ();\n    m_size = 0;\n  }\n};\n',
      right: 'class pool\n{\n  void clear ();\n};\n',
    },
  ],
  *check(file) {
    const classes = file.view(classesOf).filter(({ key }) => key.text === 'class');
    const functions = classes.flatMap((each) => each.functions);
    for (const { body, declarator } of functions.filter((member) => !isVirtual(member))) {
      const { name, token } = declarator;
      const ends = body ? childrenOf(body).filter((child) => isOneOf(child, ';', '{')) : [];
      if (ends.length > 1 && !wasThereBefore(file, token.text)) {
        yield { at: token.start, message: `define '${name}' outside its class` };
      }
    }
  },
};
