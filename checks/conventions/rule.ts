import type { Finding, Severity } from '../finding.js';
import type { Patch } from '../patch/patch.js';
import type { FileKind, Language, Place } from '../profiles/file-kind.js';
import type { Project } from '../project.js';
import type { RuleInfo } from '../rule.js';
import type { Span } from '../source/token.js';
import type { PatchedFile } from './patched-file.js';

/** Replaces a span of a file's text. */
export interface Edit extends Span {
  readonly text: string;
}

/** What a rule finds in a file. The engine keeps it if the patch is to blame. */
export interface Problem {
  /** An offset in the file's text. */
  readonly at: number;
  readonly message: string;
  /**
   * The patch is to blame if it added a line of this span; if absent, the line of `at`. With
   * `deletion`, the rule has found that it is to blame for what it removed.
   */
  readonly blame?: Span | 'deletion';
  /** Lowers the rule's default, for a case that is less sure. */
  readonly severity?: Severity;
  /**
   * A safe repair, in the order of the text. It is offered if it touches added lines only. What
   * moves text to another line must be one edit: a user's later change may keep others from being made.
   */
  readonly edits?: readonly Edit[];
}

/** A rule that judges one file at a time. */
export interface FileRule extends RuleInfo {
  readonly languages: readonly Language[];
  readonly places: readonly Place[];
  /** Whether it also runs where a patch only removes lines. */
  readonly judgesDeletions?: boolean;
  check(file: PatchedFile): Iterable<Problem> | Promise<Iterable<Problem>>;
}

export interface PatchContext {
  readonly patch: Patch;
  /** The other patches of its series, oldest first. */
  readonly earlier: readonly Patch[];
  readonly later: readonly Patch[];
  readonly project: Project;
  /** Judges by the path alone. */
  kindOf(this: void, path: string): FileKind;
  /** Says what could not be checked, and why. */
  notice(this: void, text: string): void;
}

export type PatchProblem = Omit<Finding, 'rule' | 'severity'> & Pick<Problem, 'severity'>;

/** A rule that judges a patch as a whole: its message, or one file against another. */
export interface PatchRule extends RuleInfo {
  checkPatch(context: PatchContext): Iterable<PatchProblem> | Promise<Iterable<PatchProblem>>;
}

export type Rule = FileRule | PatchRule;
