import type { Rule } from '../rule.js';
import { commitRules } from './commit/index.js';
import { cxxRules } from './c++/index.js';
import { diagnosticsRules } from './diagnostics/index.js';
import { docsRules } from './docs/index.js';
import { flake8 } from './python/flake8.js';
import { spellingRules } from './spelling/index.js';
import { styleRules } from './style/index.js';
import { testsuiteRules } from './testsuite/index.js';
import { texinfoRules } from './texinfo/index.js';

export const conventionRules: readonly Rule[] = [
  ...styleRules,
  ...cxxRules,
  flake8,
  ...spellingRules,
  ...diagnosticsRules,
  ...texinfoRules,
  ...docsRules,
  ...testsuiteRules,
  ...commitRules,
];
