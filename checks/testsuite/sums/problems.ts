import type { Sides } from '../../sides.js';
import { ResultLines } from './lines.js';
import type { Manifest } from './manifest.js';
import { stableName } from './names.js';
import type { Damage, Run, Suite, Sum } from './result.js';

/** Something wrong with a test run as a whole, which no single result shows. */
export interface TestProblem {
  /** `error`: a new `ERROR:` line. `vanished`: a tool, a variation or an `.exp` no longer ran. */
  readonly kind: 'error' | 'vanished' | Damage['kind'];
  readonly message: string;
  readonly blocking: boolean;
}

export function damageProblems(sum: Sum): TestProblem[] {
  return (sum.damage ?? []).map((damage) => ({ ...damage, blocking: damage.kind === 'truncated' }));
}

function describe({ tool, variation }: Run): string {
  return `${tool} ${variation}`.trim() || 'the run';
}

function hasResults(suite: Suite): boolean {
  return Object.keys(ResultLines.of(suite.results).totals).length > 0;
}

export function vanishedRun(run: Run): TestProblem[] {
  if (!run.suites.some(hasResults)) return [];
  const message = `${describe(run)} has results before and none after`;
  return [{ kind: 'vanished', message, blocking: true }];
}

/** `drivers` lost results that turned up nowhere else. */
export function vanishedSuites(drivers: ReadonlySet<string>, after: Run): TestProblem[] {
  const alive = after.suites.filter((suite) => drivers.has(suite.exp) && hasResults(suite));
  const remaining = new Set(alive.map((suite) => suite.exp));
  return [...drivers]
    .filter((exp) => exp !== '' && !remaining.has(exp))
    .map((exp) => {
      const message = `${exp} has results before and none after, in ${describe(after)}`;
      return { kind: 'vanished', message, blocking: true };
    });
}

export function newErrors({ before, after }: Sides<Run>, manifest?: Manifest): TestProblem[] {
  const errorsOf = (run: Run): string[] => run.suites.flatMap((suite) => suite.errors ?? []);
  const old = new Set(errorsOf(before).map((text) => stableName(text, after.tool)));
  return [...new Set(errorsOf(after))]
    .filter((text) => !old.has(stableName(text, after.tool)))
    .map((text) => ({
      kind: 'error',
      message: `new ERROR in ${describe(after)}: ${text}`,
      blocking: !manifest?.expects(after.tool, 'ERROR', text),
    }));
}
