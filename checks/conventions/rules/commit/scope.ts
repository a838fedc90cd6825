import type { RuleInfo } from '../../../rule.js';
import type { PatchProblem } from '../../rule.js';

/** What the commit rules have in common: some projects ask for them, so only the settings do. */
export const commitScope = {
  severity: 'error',
  source: { document: 'gccrs', section: 'Checks on commit messages' },
  profiles: [],
} as const satisfies Partial<RuleInfo>;

export function inMessage(message: string, line: number = 1, column: number = 1): PatchProblem {
  return { file: null, line, column, message };
}
