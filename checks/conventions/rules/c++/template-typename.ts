import { gccConventions } from '../../../rule.js';
import { isOneOf } from '../../../source/navigate.js';
import type { FileRule } from '../../rule.js';
import { templateHeadsOf } from '../../templates.js';
import { compilerCxx } from '../scopes.js';

export const templateTypename: FileRule = {
  id: 'c++/template-typename',
  severity: 'note',
  summary: 'Prefer `typename` to `class` in a list of template parameters.',
  why: 'The argument need not be a class.',
  source: gccConventions('Templates'),
  ...compilerCxx,
  places: ['source', 'libstdc++'],
  fixes: true,
  examples: [
    {
      wrong: 'template <class T>\nclass set;\n',
      right: 'template <typename T>\nclass set;\n',
    },
  ],
  *check(file) {
    for (const { first, name } of file
      .view(templateHeadsOf)
      .flatMap(({ parameters }) => parameters)) {
      // `class loop *L` is a value, whose type is a class.
      const isType = name
        ? isOneOf(name.previous, 'class', '...')
        : isOneOf(first.next, ',', '>', '=');
      if (first.text !== 'class' || !isType) continue;
      const { start, end } = first;
      yield {
        at: start,
        message: "prefer 'typename' to 'class'",
        edits: [{ start, end, text: 'typename' }],
      };
    }
  },
};
