import { gccConventions } from '../../../rule.js';
import type { FileRule } from '../../rule.js';
import { compilerCxx } from '../scopes.js';
import { scopeLayout } from './scope-layout.js';

export const namespaceLayout: FileRule = {
  id: 'c++/namespace-layout',
  severity: 'warning',
  summary:
    'Open a namespace with `namespace name {`, do not indent its body, and close it with `}`.',
  why: "A namespace may hold a whole file, and its functions' names stay in column 0. The fix moves the brace, and leaves the body as it is.",
  source: gccConventions('Namespaces'),
  ...compilerCxx,
  fixes: true,
  examples: [
    {
      wrong: 'namespace ana\n{\nint depth;\n};\n',
      right: 'namespace ana {\nint depth;\n}\n',
    },
  ],
  check: (file) => scopeLayout(file, 'namespace', 'a namespace'),
};
