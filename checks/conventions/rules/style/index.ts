import type { Rule } from '../../rule.js';
import { finalNewline } from './final-newline.js';
import { lineLength } from './line-length.js';
import { spaceBeforeTab } from './space-before-tab.js';
import { tabs } from './tabs.js';
import { trailingWhitespace } from './trailing-whitespace.js';

export const styleRules: readonly Rule[] = [
  finalNewline,
  lineLength,
  spaceBeforeTab,
  tabs,
  trailingWhitespace,
];
