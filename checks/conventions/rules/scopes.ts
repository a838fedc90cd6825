import { type Citation, gnuStandards } from '../../rule.js';
import type { FileRule } from '../rule.js';

type Scope = Pick<FileRule, 'profiles' | 'languages' | 'places'>;

/** C and C++ that is laid out as the GNU Coding Standards ask. */
export const gnuCode: Scope = {
  profiles: ['gcc', 'gnu'],
  languages: ['c', 'c++'],
  places: ['source', 'runtime'],
};

/** The same, for what only GCC asks. */
const gccCode: Scope = { ...gnuCode, profiles: ['gcc'] };

/** Wherever there are C expressions and statements, the blocks of a machine description too. */
export const gnuStatements: Scope = { ...gnuCode, languages: ['c', 'c++', 'machine-description'] };

export const gccStatements: Scope = { ...gnuStatements, profiles: ['gcc'] };

/** The compiler proper, which has `system.h` and its interfaces. */
export const compilerCode: Scope = { ...gccCode, places: ['source'] };

export const compilerStatements: Scope = { ...gccStatements, places: ['source'] };

export const compilerCxx: Scope = { ...compilerCode, languages: ['c++'] };

export const libraryCxx: Scope = { ...compilerCxx, places: ['libstdc++'] };

/** Whatever is indented as code, in any of GCC's styles. */
export const indentedCode: Scope = {
  profiles: ['gcc', 'gnu'],
  languages: ['c', 'c++', 'patterns', 'machine-description'],
  places: ['source', 'runtime', 'libstdc++'],
};

/** The same, and the tables whose lines are no expressions, but that have C's comments. */
export const commentedCode: Scope = {
  ...indentedCode,
  languages: [...indentedCode.languages, 'definitions'],
};

/** The source of rules that GCC applies to patches without stating them in its conventions. */
export const styleScript: Citation = {
  document: 'Contributing to GCC',
  section: 'Coding Standards (contrib/check_GNU_style)',
};

export const gnuFormatting: Citation = gnuStandards('Formatting Your Source Code');

/** The source of rules that are written down nowhere, but that maintainers ask for. */
export const patchReview: Citation = {
  document: 'Patch reviews on gcc-patches',
  section: 'Formatting',
};

export const libraryStyle: Citation = {
  document: 'The GNU C++ Library Manual',
  section: 'Coding Style',
};
