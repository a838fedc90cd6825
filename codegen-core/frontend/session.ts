import type { Target } from '../targets/target.js';
import type { Language } from './language.js';
import type { NameTable } from './preprocessor/token.js';
import type { Reporter } from './source/reporter.js';
import type { SourceMap } from './source/source-map.js';
import type { TypeTable } from './types/type-table.js';

/** What all stages of one compilation share. Nothing outlives it. */
export interface Session {
  readonly target: Target;
  readonly language: Language;
  readonly types: TypeTable;
  readonly names: NameTable;
  readonly sources: SourceMap;
  readonly reporter: Reporter;
}
