import { gccConventions } from '../../../rule.js';
import type { PatchedFile } from '../../patched-file.js';
import { type Diagnostic, diagnosticsOf } from '../../prose/diagnostics.js';
import type { FileRule } from '../../rule.js';

/** What the diagnostics rules have in common. None repairs: tests match a message's wording. */
export const diagnosticsScope = {
  severity: 'warning',
  source: gccConventions('Diagnostics Conventions'),
  profiles: ['gcc'],
  languages: ['c', 'c++'],
  places: ['source'],
} as const satisfies Partial<FileRule>;

/** The programs that generate parts of the compiler have an `error` of their own, like `printf`. */
const generators = /(?:^|[/-])gen(?!eric)[^/]*$|\/(?:read-md|read-rtl|errors)\.cc?$/;

/** The diagnostics that GCC's own formatter prints, which alone knows `%qs` and `%wd`. */
export function formattedDiagnostics(file: PatchedFile): Diagnostic[] {
  if (!file.path.startsWith('gcc/') || generators.test(file.path)) return [];
  return file.view(diagnosticsOf).filter(({ callee }) => !callee.text.startsWith('cpp_'));
}

/** The Fortran front end writes its messages as sentences. */
export function gnuStyleDiagnostics(file: PatchedFile): Diagnostic[] {
  return file.path.startsWith('gcc/fortran/') ? [] : file.view(diagnosticsOf);
}
