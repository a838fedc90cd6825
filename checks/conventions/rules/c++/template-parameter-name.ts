import { gccConventions } from '../../../rule.js';
import { isOneOf } from '../../../source/navigate.js';
import { wasThereBefore } from '../../deletions.js';
import type { FileRule } from '../../rule.js';
import { templateHeadsOf } from '../../templates.js';
import { compilerCxx } from '../scopes.js';

export const templateParameterName: FileRule = {
  id: 'c++/template-parameter-name',
  severity: 'warning',
  summary: 'Name template parameters in CamelCase.',
  why: 'As in the C++ standard, that tells them from the types and values around. For a value, this is a note.',
  source: gccConventions('Names'),
  ...compilerCxx,
  examples: [
    {
      wrong: 'template <typename key_type>\nclass set;\n',
      right: 'template <typename KeyType>\nclass set;\n',
    },
  ],
  *check(file) {
    for (const { first, name } of file
      .view(templateHeadsOf)
      .flatMap(({ parameters }) => parameters)) {
      if (!name || !/^[a-z]/.test(name.text) || wasThereBefore(file, name.text)) continue;
      const better = name.text.replace(/(?:^|_)([a-z\d])/g, (_, letter: string) =>
        letter.toUpperCase(),
      );
      yield {
        at: name.start,
        message: `write the template parameter '${name.text}' as '${better}'`,
        severity: isOneOf(first, 'typename', 'class') ? undefined : 'note',
      };
    }
  },
};
