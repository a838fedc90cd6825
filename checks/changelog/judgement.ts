import type { CheckResult } from '../finding.js';
import { remember } from '../remember.js';
import type { Entry } from './entries.js';

/** An entry, and the changed files that it speaks of. */
export interface PlacedEntry extends Entry {
  /** From the root, with wildcards expanded and wrong names corrected or left out. */
  readonly paths: readonly string[];
  /** The ChangeLog file that holds it, or null for the commit message. */
  readonly source: string | null;
}

/** What a profile's rules say about a patch's ChangeLog, and what they read in it. */
export interface Judgement extends CheckResult {
  readonly entries: readonly PlacedEntry[];
}

/** The entries that speak of each changed file. */
export function entriesByPath(entries: readonly PlacedEntry[]): Map<string, PlacedEntry[]> {
  const byPath = new Map<string, PlacedEntry[]>();
  for (const entry of entries) {
    for (const path of entry.paths) remember(byPath, path, () => []).push(entry);
  }
  return byPath;
}
