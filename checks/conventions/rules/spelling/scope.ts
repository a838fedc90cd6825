import { gccConventions } from '../../../rule.js';
import { proseLanguages } from '../../prose/extract.js';
import type { FileRule } from '../../rule.js';

/** What the spelling rules have in common. */
export const spellingScope = {
  severity: 'warning',
  source: gccConventions('Spelling, terminology and markup'),
  profiles: ['gcc'],
  languages: proseLanguages,
  places: ['source', 'runtime', 'libstdc++'],
  fixes: true,
} as const satisfies Partial<FileRule>;
