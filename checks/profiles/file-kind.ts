export type Language =
  | 'c'
  | 'c++'
  /** A table of macro calls that C code includes: `.def`. */
  | 'definitions'
  /** `match.pd`. */
  | 'patterns'
  | 'machine-description'
  /** `.opt`. */
  | 'options'
  | 'texinfo'
  | 'markdown'
  | 'makefile'
  | 'autoconf'
  | 'shell'
  | 'python'
  /** DejaGnu's `.exp`. */
  | 'tcl'
  | 'fortran'
  | 'ada'
  /** A file of gnulib's `modules/`. */
  | 'module-description'
  | 'assembly'
  | 'changelog'
  | 'other';

/** Whose conventions a file follows. */
export type Place =
  /** The compiler and the programs built with it: in a GNU project, all of its own code. */
  | 'source'
  /** GCC's run-time libraries: GNU layout, but none of the compiler's internal interfaces. */
  | 'runtime'
  | 'libstdc++'
  | 'tests'
  | 'generated'
  | 'imported';

export interface FileKind {
  readonly language: Language;
  readonly place: Place;
}

/** A project's paths. In each table the first match counts. */
export interface FileTables {
  /** Exceptions to what a file's name says. */
  readonly languages: readonly (readonly [RegExp, Language])[];
  /** Whatever matches none is `source`. */
  readonly places: readonly (readonly [RegExp, Place])[];
}
