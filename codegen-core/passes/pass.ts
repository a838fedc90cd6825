import type { RuleBook } from '../backend/selection/rules.js';
import type { Remark } from '../compilation.js';
import type { IrFunction } from '../ir/function.js';
import type { IrModule } from '../ir/module.js';
import type { Target } from '../targets/target.js';
import type { Parameters } from './parameters.js';
import type { Sanitizer } from './sanitize/sanitizer.js';

/** What a pass may consult besides the function that it works on. */
export interface PassContext {
  readonly module: IrModule;
  readonly target: Target;
  readonly rules: RuleBook;
  readonly parameters: Parameters;
  /** Above `-O0`. */
  readonly optimizes: boolean;
  /** `-Os` */
  readonly prefersSize: boolean;
  /** `-fchecking`: the IR is verified after each pass, and so is the register allocation. */
  readonly verifies: boolean;
  /** Present under `-fsanitize`, also for a function that is exempt. */
  readonly sanitizer: Sanitizer | undefined;
  /** Whether the definition here of a symbol is the one that the program uses. */
  isFinal(symbol: string): boolean;
  /** Whether a function of this name does what the C standard says. */
  isBuiltin(name: string): boolean;
  /** What the last `-f<flag>` or `-fno-<flag>` says. */
  isOn(flag: string, byDefault?: boolean): boolean;
  /** Tells `-fopt-info` what became of a loop. */
  remark(remark: Remark): void;
}

/** A row of the pass table, for IR and for machine code alike. */
export interface Step {
  readonly name: string;
  /** The lowest level that runs it; `-Os` counts as 2. What runs at 0 cannot be switched off. */
  readonly from: 0 | 1 | 2 | 3;
  /** It trades size for speed, so `-Os` leaves it out. */
  readonly growsCode?: boolean;
  /** gcc's `-f` flag for the same job, which also switches it on and off. */
  readonly flag?: string;
  /** It runs only under `-fsanitize`. */
  readonly sanitizes?: boolean;
  /** It runs only for a target with vector instructions. */
  readonly needsVectors?: boolean;
}

/** Takes and leaves valid SSA. Tells whether it changed anything. */
export interface Pass extends Step {
  /** It only cleans up after the last pass before it that is no such row, and is skipped if that changed nothing. */
  readonly followsUp?: boolean;
  readonly run: (owner: IrFunction, context: PassContext) => boolean;
}
