import pLimit from 'p-limit';
import type { Progress } from '../progress.js';
import type { AffectedUnit } from './affected.js';
import { type Builders, buildUnit, notBuilt } from './build.js';
import { withReadableNames } from './demangle.js';
import type { UnitReport } from './report.js';

export interface BuildLimits {
  readonly jobs: number;
  readonly maximumUnits?: number;
  readonly onProgress?: (progress: Progress) => void;
}

const defaultMaximumUnits = 2000;

/** One report for each unit, built or not. */
export async function buildUnits(
  units: readonly AffectedUnit[],
  builders: Builders,
  { jobs, maximumUnits = defaultMaximumUnits, onProgress }: BuildLimits,
): Promise<UnitReport[]> {
  const pastLimit = `more than ${maximumUnits} units are affected; build.maximumUnits raises that`;
  let done = 0;
  // The toolchains limit the compilers; this limits how much assembly waits in memory.
  const reports = await pLimit(2 * jobs).map(units, async (unit, index) => {
    if (index >= maximumUnits) return notBuilt(unit, builders.toolchains, pastLimit);
    onProgress?.({ task: 'Building', done, total: units.length });
    const report = await buildUnit(unit, builders);
    done++;
    return report;
  });
  return withReadableNames(reports);
}
