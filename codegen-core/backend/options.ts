import type { Remark } from '../compilation.js';
import type { Target } from '../targets/target.js';

export type OptimizationLevel = '0' | '1' | '2' | '3' | 's';

export type SanitizerKind = 'address' | 'hwaddress';

export interface SanitizerOptions {
  readonly kind: SanitizerKind;
  /** The program may go on after a report. */
  readonly recovers: boolean;
  /** In place of the target's. */
  readonly shadowOffset?: bigint;
}

export interface BackendOptions {
  readonly target: Target;
  readonly optimization: OptimizationLevel;
  /** `-g`: adds `.file` and `.loc` lines, and changes no code. */
  readonly debugLines?: boolean;
  /** `-f` flags without their `-f`, such as `no-inline`. Those that name no switch do nothing. */
  readonly switches?: readonly string[];
  /** `--param name=value`. Those that name no threshold do nothing. */
  readonly parameters?: ReadonlyMap<string, number>;
  readonly sanitizer?: SanitizerOptions;
  /** Takes what `-fdump-ir-<pass>` and `-ftime-report` print. */
  readonly log?: (text: string) => void;
  readonly remark?: (remark: Remark) => void;
}
