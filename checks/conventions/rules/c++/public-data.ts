import { gccConventions } from '../../../rule.js';
import { classesOf, hasWord } from '../../classes.js';
import type { FileRule } from '../../rule.js';
import { compilerCxx } from '../scopes.js';

export const publicData: FileRule = {
  id: 'c++/public-data',
  severity: 'note',
  summary: 'Make the data members of a class private.',
  why: "The class can then keep its invariants. Many of GCC's classes are records with public data, so only the settings switch this rule on.",
  source: gccConventions('Class Definitions'),
  ...compilerCxx,
  profiles: [],
  examples: [
    {
      wrong: 'class pool\n{\npublic:\n  int m_size;\n};\n',
      right: 'class pool\n{\nprivate:\n  int m_size;\n};\n',
    },
  ],
  check: (file) =>
    file
      .view(classesOf)
      .flatMap(({ key, data }) => (key.text === 'class' ? data : []))
      .filter((member) => member.isPublic && !hasWord(member, 'const', 'constexpr'))
      .map(({ declarator: { name, token } }) => ({
        at: token.start,
        message: `make '${name}' private`,
      })),
};
