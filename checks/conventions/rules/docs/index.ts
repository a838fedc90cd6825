import type { Rule } from '../../rule.js';
import { attribute } from './attribute.js';
import { backEnd } from './back-end.js';
import { builtIn } from './built-in.js';
import { constraint } from './constraint.js';
import { effectiveTarget } from './effective-target.js';
import { frontEnd } from './front-end.js';
import { generated } from './generated.js';
import { hook } from './hook.js';
import { imported } from './imported.js';
import { internalCode } from './internal-code.js';
import { option } from './option.js';

export const docsRules: readonly Rule[] = [
  attribute,
  backEnd,
  builtIn,
  constraint,
  effectiveTarget,
  frontEnd,
  generated,
  hook,
  imported,
  internalCode,
  option,
];
