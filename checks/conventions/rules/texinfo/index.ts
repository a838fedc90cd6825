import type { Rule } from '../../rule.js';
import { abbreviation } from './abbreviation.js';
import { address } from './address.js';
import { codeMarkup } from './code.js';
import { command } from './command.js';
import { dashes } from './dashes.js';
import { dots } from './dots.js';
import { environment } from './environment.js';
import { exampleComment } from './example-comment.js';
import { frontMatter } from './front-matter.js';
import { metavariable } from './metavariable.js';
import { minus } from './minus.js';
import { nullPointer } from './null.js';
import { option } from './option.js';
import { quotes } from './quotes.js';
import { refill } from './refill.js';
import { sentenceEnd } from './sentence-end.js';

export const texinfoRules: readonly Rule[] = [
  abbreviation,
  address,
  codeMarkup,
  command,
  dashes,
  dots,
  environment,
  exampleComment,
  frontMatter,
  metavariable,
  minus,
  nullPointer,
  option,
  quotes,
  refill,
  sentenceEnd,
];
