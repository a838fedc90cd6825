import type { Rule } from '../rule.js';
import { styleRules } from './style/index.js';

export const conventionRules: readonly Rule[] = [...styleRules];
