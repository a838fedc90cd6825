import { gccConventions } from '../../../rule.js';
import type { FileRule } from '../../rule.js';
import { compilerCode } from '../scopes.js';
import { scopeLayout } from './scope-layout.js';

export const externCLayout: FileRule = {
  id: 'c++/extern-c-layout',
  severity: 'warning',
  summary: 'Open a block with `extern "C" {`, do not indent its body, and close it with `}`.',
  why: 'The block changes linkage only, so what is inside looks as it would in C. The fix moves the brace, and leaves the body as it is.',
  source: gccConventions('Extern "C"'),
  ...compilerCode,
  fixes: true,
  examples: [
    {
      wrong: 'extern "C"\n{\nint plugin_init (void);\n}\n',
      right: 'extern "C" {\nint plugin_init (void);\n}\n',
    },
  ],
  check: (file) => scopeLayout(file, 'linkage', `an 'extern "C"' block`),
};
