import { changeLogRules } from './changelog/rules.js';
import { conventionRules } from './conventions/rules/index.js';
import { damagedPatch } from './patch/damage-rule.js';
import { breaksBuild } from './review/breakage.js';
import { gainedVectorization, lostVectorization } from './review/vectorization.js';
import type { RuleInfo } from './rule.js';
import { passesWithoutFix } from './testsuite/review/new-tests.js';
import { memoryError, memoryLeak } from './testsuite/sanitizer/findings.js';

/** Every rule that a finding can name. */
export const allRules: readonly RuleInfo[] = [
  ...changeLogRules,
  ...conventionRules,
  breaksBuild,
  passesWithoutFix,
  damagedPatch,
  lostVectorization,
  gainedVectorization,
  memoryError,
  memoryLeak,
];

export function familyOf({ id }: RuleInfo): string {
  return id.slice(0, id.indexOf('/'));
}

/** The families in the order of the catalog, and each one's rules by name. */
export function byFamily(rules: readonly RuleInfo[]): Map<string, RuleInfo[]> {
  const sorted = rules.toSorted((left, right) => (left.id < right.id ? -1 : 1));
  const families = [...new Set(rules.map(familyOf))];
  return new Map(families.map((name) => [name, sorted.filter((rule) => familyOf(rule) === name)]));
}

/** An optional rule is off until the settings name it. */
export function defaultSeverity({ profiles, severity }: RuleInfo): RuleInfo['severity'] | 'off' {
  return profiles.length > 0 ? severity : 'off';
}

/** A rule's text as one line, however its source wraps it. */
export function unwrapped(text: string): string {
  return text.replace(/\s*\n\s*/g, ' ');
}
