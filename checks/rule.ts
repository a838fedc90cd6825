import type { Severity } from './finding.js';
import type { Person } from './patch/patch.js';
import type { ProfileName } from './profiles/profile.js';

/** A whole patch as an example: its message, and the files around it by path. */
export interface PatchSample {
  readonly message?: string;
  readonly author?: Person;
  readonly before?: Readonly<Record<string, string>>;
  /** What the patch writes. The other files of `before` stay as they are. */
  readonly after?: Readonly<Record<string, string>>;
}

/** A string is the text of a new file; for a `changelog/` or `commit/` rule, a commit message. */
export type Sample = string | PatchSample;

/** Shown by `gnit explain`, and run as a test. Where the rule fixes, it turns one into the other. */
export interface Example {
  /** The path of the file that a string sample stands for: `gcc/example.cc` if absent. */
  readonly path?: string;
  readonly wrong: Sample;
  readonly right: Sample;
}

/** The paragraph that a rule enforces. */
export interface Citation {
  /** Such as `GCC Coding Conventions`. */
  readonly document: string;
  /** The heading in that document. */
  readonly section: string;
}

/** What every rule says about itself. `gnit explain` and the rule reference are made of this. */
export interface RuleInfo {
  /** `family/name`. */
  readonly id: string;
  /** Unless the settings give another. */
  readonly severity: Severity;
  /** What the rule asks, in one sentence. Code stands in backquotes. */
  readonly summary: string;
  /** The reason, and what the rule leaves alone. */
  readonly why: string;
  readonly source: Citation;
  /** Where it runs unasked. A rule with none is optional: only the settings switch it on. */
  readonly profiles: readonly ProfileName[];
  /** Whether `--fix` repairs its findings, where that is safe. */
  readonly fixes?: boolean;
  readonly examples: readonly Example[];
}

export function gccConventions(section: string): Citation {
  return { document: 'GCC Coding Conventions', section };
}

export function gnuStandards(section: string): Citation {
  return { document: 'GNU Coding Standards', section };
}
