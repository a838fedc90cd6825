import type { Citation } from '../../rule.js';
import type { FileRule } from '../rule.js';

type Scope = Pick<FileRule, 'profiles' | 'languages' | 'places'>;

/** C and C++ that is laid out as the GNU Coding Standards ask. */
export const gnuCode: Scope = {
  profiles: ['gcc', 'gnu'],
  languages: ['c', 'c++'],
  places: ['source', 'runtime'],
};

/** The same, for what only GCC asks. */
export const gccCode: Scope = { ...gnuCode, profiles: ['gcc'] };

/** The compiler proper, which has `system.h` and its interfaces. */
export const compilerCode: Scope = { ...gccCode, places: ['source'] };

export const compilerCxx: Scope = { ...compilerCode, languages: ['c++'] };

/** Whatever is indented as code, in any of GCC's styles. */
export const indentedCode: Scope = {
  profiles: ['gcc', 'gnu'],
  languages: ['c', 'c++', 'patterns', 'machine-description'],
  places: ['source', 'runtime', 'libstdc++'],
};

/** The source of rules that GCC applies to patches without stating them in its conventions. */
export const styleScript: Citation = {
  document: 'Contributing to GCC',
  section: 'Coding Standards (contrib/check_GNU_style)',
};
