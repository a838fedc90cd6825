import type { TestOptions } from '../testsuite/review/request.js';
import type { PartName } from './review.js';

/** What the user asks of a review. All of it comes from the command line, and is trusted. */
export interface ReviewOptions extends TestOptions {
  readonly parts: readonly PartName[];
  /** Where relative paths in these options start. */
  readonly cwd: string;
  readonly cflags?: string;
  readonly buildFolder?: string;
  /** The embedded backend's targets. */
  readonly target?: readonly string[];
  /** An external compiler's command line, for both sides or for one. */
  readonly cc?: string;
  readonly beforeCc?: string;
  readonly afterCc?: string;
  /** Globs of the sources that go through two different compilers. */
  readonly corpus?: readonly string[];
  readonly expectNoChange?: boolean;
  readonly jobs?: number;
}
