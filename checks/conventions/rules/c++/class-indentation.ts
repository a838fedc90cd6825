import { gccConventions } from '../../../rule.js';
import { type Class, classesOf } from '../../classes.js';
import type { PatchedFile } from '../../patched-file.js';
import type { FileRule, Problem } from '../../rule.js';
import { misindented, newlyMisindented } from '../../spacing.js';
import { compilerCxx } from '../scopes.js';

function memberProblems(file: PatchedFile, { declaration, key }: Class): Problem[] {
  const firsts = declaration.members
    .filter(({ kind }) => kind !== 'access' && kind !== 'expansion')
    .map(({ head }) => head[0])
    .filter((token) => token.startsLine);
  return newlyMisindented(file, firsts, file.indentOf(key.line) + 2, 'member');
}

function closingProblems(file: PatchedFile, { key, body }: Class): Problem[] {
  const { partner } = body;
  if (!partner || partner.line === body.line) return [];
  if (partner.startsLine) return misindented(file, partner, file.indentOf(key.line), "'}'");
  return [{ at: partner.start, message: "the '}' of a class belongs at the start of a line" }];
}

export const classIndentation: FileRule = {
  id: 'c++/class-indentation',
  severity: 'warning',
  summary: 'Indent the members of a class by two columns, and its right brace not at all.',
  why: 'Every class then reads alike. The rule is not for a `struct`, and leaves alone a member that lines up with the old ones.',
  source: gccConventions('Class Definitions'),
  ...compilerCxx,
  examples: [
    {
      wrong: 'class pool\n{\n    int m_size;\n};\n',
      right: 'class pool\n{\n  int m_size;\n};\n',
    },
  ],
  check: (file) =>
    file
      .view(classesOf)
      .filter(({ key }) => key.text === 'class')
      .flatMap((each) => [...memberProblems(file, each), ...closingProblems(file, each)]),
};
