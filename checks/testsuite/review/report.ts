import type { VectorOptions } from '../../../codegen-core/simulator/simulation.js';
import type { Sides } from '../../sides.js';
import type { SanitizerReview } from '../sanitizer/report.js';
import type { Shard } from '../shard.js';
import type { TestChange, TestComparison } from '../sums/comparison.js';

export interface TracedChange extends TestChange {
  /** In a series, the ids of the patches that changed this result. */
  readonly causedBy?: readonly string[];
}

/** A test that the patch adds or edits, as it does on the code without the patch. */
export interface NewTest {
  readonly file: string;
  readonly status: 'added' | 'edited';
  /**
   * `fails-before` and `passes-before` are said of a test that passes with the patch.
   * `fails-after`: it fails with the patch. `not-judged`: see the reason.
   */
  readonly verdict: 'fails-before' | 'passes-before' | 'fails-after' | 'not-judged';
  /** The first failure, or why there is no verdict. */
  readonly reason?: string;
}

/** A test that passes on both sides, and executes more or fewer instructions in the simulator. */
export interface InstructionChange extends Sides<number> {
  /** The test's file and options. */
  readonly name: string;
  /** Those whose count moved, the largest move first. */
  readonly functions: readonly ({ readonly name: string } & Sides<number>)[];
}

/** A test that says less than it should with the patch, for a lack of gnit's or of the set-up. */
export interface UnjudgedTest {
  readonly file: string;
  readonly reason: string;
}

export interface TestScope {
  /** How many test files ran. */
  readonly files: number;
  /** How many more were affected, past `tests.maximumFiles`. */
  readonly omittedFiles: number;
  readonly shard?: Shard;
  /** `embedded`, or an external compiler's command. */
  readonly compiler: string;
  /** Present where the sides have different compilers. */
  readonly beforeCompiler?: string;
  /** `simulator`, `native` or a command. Absent where programs were built but not run. */
  readonly runner?: string;
  /** In the place of `runner`, where the tests were built for several targets. */
  readonly targets?: readonly { readonly triple: string; readonly runner?: string }[];
  /** What was chosen of the simulator's vector unit, if anything. */
  readonly vectors?: VectorOptions;
  /** Those of `tests.commands` that ran. */
  readonly commands: readonly string[];
  /** Set where GCC's tests ran on a compiler that was not built from the patch. */
  readonly isStandIn?: true;
}

export interface TestReview extends TestComparison {
  readonly changes: readonly TracedChange[];
  /** Why no test ran: no repository, a patch that does not apply, no affected test. */
  readonly reason?: string;
  /** This and the rest are present where a review ran tests. */
  readonly scope?: TestScope;
  readonly newTests?: readonly NewTest[];
  readonly instructions?: readonly InstructionChange[];
  readonly unjudged?: readonly UnjudgedTest[];
  /** Present under `--sanitize`. */
  readonly sanitizer?: SanitizerReview;
}

export function notRun(reason: string): TestReview {
  return { changes: [], totals: { before: {}, after: {} }, problems: [], reason };
}
