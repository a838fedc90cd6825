/** The compiler's only way to the world outside. */
export interface CompilerHost {
  /** A source or header by its normalized path, absolute or relative as the arguments wrote it. */
  readFile(path: string): Uint8Array | undefined;
  /** A file that ships in `codegen-core/runtime`, such as `include/stdio.h`. */
  readRuntimeFile(path: string): Uint8Array | undefined;
}

export interface CompileRequest {
  readonly file: string;
  /** gcc's flags, without inputs and `-o`. The output is assembly unless they hold `-E`. */
  readonly flags: readonly string[];
  readonly host: CompilerHost;
  /** Takes what gcc would print beside its diagnostics: `-v`, `-H`, dumps and reports. */
  readonly log?: (text: string) => void;
}

export interface Diagnostic {
  /** `sorry`: the program may be valid, but this compiler lacks something that it needs. */
  readonly severity: 'error' | 'sorry' | 'warning' | 'note';
  readonly message: string;
  /** Nothing after this error was read. */
  readonly isFatal?: boolean;
  /** Absent for a message about the flags. */
  readonly location?: { readonly file: string; readonly line: number; readonly column: number };
}

/** What became of one loop. */
export interface Remark {
  readonly kind: 'optimized' | 'missed';
  readonly message: string;
  /** Of the loop's test. */
  readonly location: NonNullable<Diagnostic['location']>;
}

export interface CompileResult {
  /** `missing-file`: an `#include` led nowhere. `crash`: a bug here, named by pass and function. */
  readonly status: 'ok' | 'error' | 'missing-file' | 'sorry' | 'crash';
  /** Empty unless the status is `ok`. */
  readonly output: string;
  readonly diagnostics: readonly Diagnostic[];
  /** Those that an `-fopt-info` flag asks for. */
  readonly remarks: readonly Remark[];
}

/** The line that gcc would print, so that editors and `dg-error` read it. */
export function formatDiagnostic({ severity, message, location, isFatal }: Diagnostic): string {
  const place = location ? `${location.file}:${location.line}:${location.column}` : 'gnit cc';
  const kind = severity === 'sorry' ? 'sorry, unimplemented' : isFatal ? 'fatal error' : severity;
  return `${place}: ${kind}: ${message}`;
}

export function formatRemark({ kind, message, location }: Remark): string {
  return `${location.file}:${location.line}:${location.column}: ${kind}: ${message}`;
}
