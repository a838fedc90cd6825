import { gccConventions } from '../../../rule.js';
import { type Class, type Member, classesOf, parametersOf } from '../../classes.js';
import type { PatchedFile } from '../../patched-file.js';
import type { FileRule } from '../../rule.js';
import { compilerCxx } from '../scopes.js';

function takesOwnClass(file: PatchedFile, { declarator }: Member, name: string): boolean {
  const [first, ...rest] = parametersOf(file, declarator);
  const has = (text: string): boolean => first?.some((token) => token.text === text);
  return rest.length === 0 && has(name) && !has('*') && !has('<');
}

function mentionsDefault(file: PatchedFile, { body }: Class): boolean {
  return /default/i.test(file.text.slice(body.start, body.partner?.start));
}

export const specialMembers: FileRule = {
  id: 'c++/special-members',
  severity: 'note',
  summary:
    'Declare the copy constructor and the assignment operator together, or say that the default is meant.',
  why: 'A class that needs its own way to do one nearly always needs its own way to do the other.',
  source: gccConventions('Class Definitions'),
  ...compilerCxx,
  examples: [
    {
      wrong: 'class pool\n{\n  pool (const pool &);\n};\n',
      right: 'class pool\n{\n  pool (const pool &);\n  pool &operator= (const pool &);\n};\n',
    },
  ],
  *check(file) {
    for (const each of file.view(classesOf)) {
      const { name, functions, body } = each;
      const [copy, assignment] = [name, 'operator='].map((wanted) =>
        functions.find(
          (member) => member.declarator.name === wanted && takesOwnClass(file, member, name),
        ),
      );
      const only = copy ?? assignment;
      if (!only || (copy && assignment) || !body.partner || mentionsDefault(file, each)) continue;
      const missing = copy ? 'an assignment operator' : 'a copy constructor';
      yield { at: only.declarator.token.start, message: `'${name}' needs ${missing} too` };
    }
  },
};
