export type Severity = 'error' | 'warning' | 'note';

/** Replaces `count` whole lines, starting at `line`, of the text that the finding is about. */
export interface Fix {
  readonly line: number;
  readonly count: number;
  /** Without line ends. */
  readonly lines: readonly string[];
}

/** One call in a backtrace. Only a frame in the tree's own code has a file and a line. */
export interface Frame {
  readonly function?: string;
  readonly file?: string;
  readonly line?: number;
}

export interface Backtrace {
  /** What happened there: the error itself, or something to the memory that it is about. */
  readonly event: 'error' | 'allocated' | 'freed';
  /** The innermost first. */
  readonly frames: readonly Frame[];
}

/** One thing wrong with a patch, as neutral data. Lines and columns count from 1. */
export interface Finding {
  /** `family/name`, such as `style/line-length`. */
  readonly rule: string;
  readonly severity: Severity;
  readonly message: string;
  /** A path in the patched tree, or null for the commit message. */
  readonly file: string | null;
  readonly line: number;
  /** In characters: a tab counts as one. */
  readonly column: number;
  /** The text of the line, for reports to show. */
  readonly excerpt?: string;
  /** Present only where the repair is safe. */
  readonly fix?: Fix;
  /** For an error that a running test made. */
  readonly backtraces?: readonly Backtrace[];
}

/** What one check says about one patch. */
export interface CheckResult {
  readonly findings: readonly Finding[];
  /** What the check could not look at, and why. A report shows each distinct notice once. */
  readonly notices: readonly string[];
}

export function isError(finding: Finding): boolean {
  return finding.severity === 'error';
}
