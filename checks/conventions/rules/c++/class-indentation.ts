import { gccConventions } from '../../../rule.js';
import { type Class, classesOf } from '../../classes.js';
import type { PatchedFile } from '../../patched-file.js';
import type { FileRule, Problem } from '../../rule.js';
import { indentOf, misindented, startsLine } from '../../spacing.js';
import { compilerCxx } from '../scopes.js';

/** Of a run of members that is off, the first is reported. */
function memberProblems(file: PatchedFile, { declaration, key }: Class): Problem[] {
  const firsts = declaration.members
    .filter(({ kind }) => kind !== 'access' && kind !== 'expansion')
    .map(({ head }) => head[0])
    .filter((token) => startsLine(file, token));
  const columns = firsts.map(({ line }) => indentOf(file, line));
  const established = new Set(columns.filter((_, index) => !file.isAdded(firsts[index].line)));
  return firsts.flatMap((token, index) =>
    columns[index] === columns[index - 1] || established.has(columns[index])
      ? []
      : misindented(file, token, indentOf(file, key.line) + 2, 'member'),
  );
}

function closingProblems(file: PatchedFile, { key, body }: Class): Problem[] {
  const { partner } = body;
  if (!partner || partner.line === body.line) return [];
  if (startsLine(file, partner)) return misindented(file, partner, indentOf(file, key.line), "'}'");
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
