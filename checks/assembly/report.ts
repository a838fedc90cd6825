import type { Sides } from '../sides.js';

export interface Size {
  /** Statements in the assembly text: a pseudo-instruction counts as one. */
  readonly instructions: number;
}

export interface DataChange {
  readonly name: string;
  /** A C++ symbol's name as the source writes it, where `c++filt` is installed. */
  readonly demangled?: string;
  readonly status: 'changed' | 'added' | 'removed';
  /** Unified, with a `# file:line: text` line wherever the changes turn to another source line. */
  readonly diff: string;
  /** In a series, the ids of the patches that changed it. */
  readonly causedBy?: readonly string[];
}

/** A side that lacks the function has no instructions. */
export interface FunctionChange extends DataChange {
  readonly before: Size;
  readonly after: Size;
  /** Under `-ftrace-passes`, the pass of the embedded backend in which the sides first differ. */
  readonly firstDifference?: string;
  /** Where it starts in the source. */
  readonly source?: { readonly file: string; readonly line: number };
}

export interface AssemblyDifference {
  /** Only those that differ. */
  readonly functions: readonly FunctionChange[];
  readonly data: readonly DataChange[];
  readonly unchangedFunctions: number;
  readonly before: Size;
  readonly after: Size;
}

/** A loop of both sides that the compiler vectorizes on one, and says that it does not on the other. */
export interface LoopChange {
  readonly status: 'lost' | 'gained';
  /** Of the loop statement, with the patch. The path of a system header is absolute. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly oldLine: number;
  readonly function?: string;
  /** The text of the line. */
  readonly excerpt?: string;
  /** What the compiler says on the side where the loop is scalar. */
  readonly reason?: string;
  /** Set where the loop has other copies, as from inlining, of which this does not hold. */
  readonly isPartial?: true;
}

/** How many loops each side vectorizes, and which of them changed. */
export interface Vectorization extends Sides<number> {
  readonly loops: readonly LoopChange[];
}

export interface UnitReport extends Partial<AssemblyDifference> {
  readonly file: string;
  /** Present where the patch renames the file. */
  readonly oldFile?: string;
  /** `embedded`, or the external compiler's command. */
  readonly compiler: string;
  /** Present where the old side has a compiler of its own. */
  readonly beforeCompiler?: string;
  readonly target?: string;
  readonly status: 'changed' | 'unchanged' | 'added' | 'removed' | 'not-built';
  /** Why it was not built, or why it was built by the system compiler. */
  readonly reason?: string;
  /** Set where the unit builds without the patch, and a compiler rejects it with the patch. */
  readonly broken?: true;
  /** Set where the unit builds only with the patch, which leaves nothing to compare. */
  readonly mended?: true;
  /** The same on both sides. */
  readonly flags?: readonly string[];
  /** Repeats the build in a checkout of either side. */
  readonly command?: string;
  /** Absent where neither side vectorizes a loop. */
  readonly vectorization?: Vectorization;
  readonly functions: readonly FunctionChange[];
  readonly data: readonly DataChange[];
}

export interface AssemblyEvidence {
  readonly units: readonly UnitReport[];
  /** Why there is no evidence at all: no repository, or a patch that does not apply. */
  readonly reason?: string;
}

/** Whether the review named several targets, and so has a unit of each file for each. */
export function hasSeveralTargets(units: readonly UnitReport[]): boolean {
  return new Set(units.map(({ file }) => file)).size < units.length;
}
