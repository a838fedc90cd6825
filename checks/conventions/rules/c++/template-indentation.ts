import { gccConventions } from '../../../rule.js';
import type { FileRule } from '../../rule.js';
import { misindented } from '../../spacing.js';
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
      if (!next || keyword.directive || !keyword.startsLine || !next.startsLine) continue;
      yield* misindented(file, next, file.indentOf(keyword.line), "the template's declaration");
    }
  },
};
