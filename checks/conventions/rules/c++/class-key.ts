import { gccConventions } from '../../../rule.js';
import { classesOf, isVirtual } from '../../classes.js';
import { wasThereBefore } from '../../deletions.js';
import type { FileRule } from '../../rule.js';
import { compilerCxx } from '../scopes.js';

export const classKey: FileRule = {
  id: 'c++/class-key',
  severity: 'note',
  summary: 'Define with `class` a type that has virtual functions or private members.',
  why: '`struct` tells a reader that the type is plain data, as in C. A type that only adds constructors or helpers is left alone.',
  source: gccConventions('Struct Definitions'),
  ...compilerCxx,
  examples: [
    {
      wrong: 'struct pool\n{\nprivate:\n  int m_size;\n};\n',
      right: 'class pool\n{\nprivate:\n  int m_size;\n};\n',
    },
  ],
  *check(file) {
    for (const { key, name, functions, data } of file.view(classesOf)) {
      if (key.text !== 'struct' || wasThereBefore(file, name)) continue;
      if (functions.some(isVirtual) || data.some(({ isPublic }) => !isPublic)) {
        yield { at: key.start, message: `'${name}' is not plain data: define it with 'class'` };
      }
    }
  },
};
