import type { Rule } from '../../rule.js';
import { capital } from './capital.js';
import { errno } from './errno.js';
import { finalStop } from './final-stop.js';
import { identifier } from './identifier.js';
import { location } from './location.js';
import { quotes } from './quotes.js';
import { unquoted } from './unquoted.js';
import { wideInteger } from './wide-integer.js';

export const diagnosticsRules: readonly Rule[] = [
  capital,
  errno,
  finalStop,
  identifier,
  location,
  quotes,
  unquoted,
  wideInteger,
];
