import { gccConventions } from '../../../rule.js';
import type { FileRule } from '../../rule.js';
import { indentOf, misindented, startsLine } from '../../spacing.js';
import { templateHeadsOf } from '../../templates.js';
import { compilerCxx } from '../scopes.js';

export const templateIndentation: FileRule = {
  id: 'c++/template-indentation',
  severity: 'warning',
  summary: 'Do not indent a declaration below its `template <...>`.',
  why: 'A template is then laid out like any other declaration. libstdc++ does indent, and is left alone.',
  source: gccConventions('Templates'),
  ...compilerCxx,
  examples: [
    {
      wrong: 'template <typename T>\n  T first (vec<T> &);\n',
      right: 'template <typename T>\nT first (vec<T> &);\n',
    },
  ],
  *check(file) {
    for (const { keyword, closing } of file.view(templateHeadsOf)) {
      const { next } = closing;
      if (!next || keyword.directive || !startsLine(file, keyword) || !startsLine(file, next))
        continue;
      yield* misindented(file, next, indentOf(file, keyword.line), "the template's declaration");
    }
  },
};
