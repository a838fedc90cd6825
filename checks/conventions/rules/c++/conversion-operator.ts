import { gccConventions } from '../../../rule.js';
import { classesOf, hasWord, isDeletedOrDefaulted } from '../../classes.js';
import type { FileRule } from '../../rule.js';
import { compilerCxx } from '../scopes.js';

export const conversionOperator: FileRule = {
  id: 'c++/conversion-operator',
  severity: 'note',
  summary: 'Avoid conversion operators.',
  why: 'They run where the code shows no call. One that is `explicit` or deleted is left alone.',
  source: gccConventions('Conversions'),
  ...compilerCxx,
  examples: [
    {
      wrong: 'class count\n{\n  operator int () const;\n};\n',
      right: 'class count\n{\n  int value () const;\n};\n',
    },
  ],
  *check(file) {
    for (const member of file.view(classesOf).flatMap(({ functions }) => functions)) {
      const { name, token } = member.declarator;
      if (!/^operator (?!new\b|delete\b)/.test(name)) continue;
      if (hasWord(member, 'explicit') || isDeletedOrDefaulted(member)) continue;
      yield { at: token.start, message: `avoid the implicit conversion '${name}'` };
    }
  },
};
