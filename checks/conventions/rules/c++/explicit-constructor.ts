import { gccConventions } from '../../../rule.js';
import { isOneOf } from '../../../source/navigate.js';
import type { Token } from '../../../source/token.js';
import {
  classesOf,
  constructorsOf,
  hasWord,
  isDeletedOrDefaulted,
  parametersOf,
} from '../../classes.js';
import type { FileRule } from '../../rule.js';
import { compilerCxx } from '../scopes.js';

/** Copying, moving, a braced list and a pass's context are not conversions to guard against. */
function isConversion(name: string, [first, ...rest]: readonly Token[][]): boolean {
  if (!first || !rest.every((tokens) => tokens.some(({ text }) => text === '='))) return false;
  return !first.some((token) => isOneOf(token, name, 'initializer_list', 'context', '...'));
}

export const explicitConstructor: FileRule = {
  id: 'c++/explicit-constructor',
  severity: 'note',
  summary: 'Declare a constructor of one argument `explicit`.',
  why: "Otherwise the argument converts to the class unasked. That is sometimes meant, so this is a note. Copy and move constructors, and a pass's, are left alone.",
  source: gccConventions('Conversions'),
  ...compilerCxx,
  examples: [
    {
      wrong: 'class pool\n{\npublic:\n  pool (int size);\n};\n',
      right: 'class pool\n{\npublic:\n  explicit pool (int size);\n};\n',
    },
  ],
  *check(file) {
    for (const member of file.view(classesOf).flatMap(constructorsOf)) {
      const { declarator } = member;
      if (hasWord(member, 'explicit') || isDeletedOrDefaulted(member)) continue;
      if (isConversion(declarator.name, parametersOf(file, declarator))) {
        const message = `declare the one-argument constructor of '${declarator.name}' 'explicit'`;
        yield { at: declarator.token.start, message };
      }
    }
  },
};
