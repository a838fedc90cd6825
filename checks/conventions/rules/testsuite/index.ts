import type { Rule } from '../../rule.js';
import { directiveBraces } from './directive-braces.js';
import { directiveName } from './directive-name.js';
import { directiveOrder } from './directive-order.js';
import { directiveSpacing } from './directive-spacing.js';
import { dumpNotRequested } from './dump-not-requested.js';
import { missingTest } from './missing-test.js';

export const testsuiteRules: readonly Rule[] = [
  directiveBraces,
  directiveName,
  directiveOrder,
  directiveSpacing,
  dumpNotRequested,
  missingTest,
];
