import type { Rule } from '../../rule.js';
import { american } from './american.js';
import { hyphenation } from './hyphenation.js';
import { its } from './its.js';
import { names } from './names.js';
import { terminology } from './terminology.js';

export const spellingRules: readonly Rule[] = [american, hyphenation, its, names, terminology];
