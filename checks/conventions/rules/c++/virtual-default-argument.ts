import { gccConventions } from '../../../rule.js';
import { classesOf, isVirtual, parametersOf } from '../../classes.js';
import { wasThereBefore } from '../../deletions.js';
import type { FileRule } from '../../rule.js';
import { compilerCxx } from '../scopes.js';

export const virtualDefaultArgument: FileRule = {
  id: 'c++/virtual-default-argument',
  severity: 'warning',
  summary: 'Give a virtual function no default arguments.',
  why: 'The static type picks the default and the dynamic type picks the function, so the two can disagree.',
  source: gccConventions('Default Arguments'),
  ...compilerCxx,
  examples: [
    {
      wrong: 'class node : base\n{\n  virtual void dump (int depth = 0);\n};\n',
      right: 'class node : base\n{\n  virtual void dump (int depth);\n};\n',
    },
  ],
  *check(file) {
    const virtuals = file.view(classesOf).flatMap(({ functions }) => functions.filter(isVirtual));
    for (const { declarator } of virtuals) {
      const sign = parametersOf(file, declarator)
        .flat()
        .find(({ text }) => text === '=');
      if (!sign || wasThereBefore(file, declarator.name)) continue;
      yield {
        at: sign.start,
        message: `virtual function '${declarator.name}' has a default argument`,
      };
    }
  },
};
