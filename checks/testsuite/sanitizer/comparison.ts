import { groupBy } from '../../groups.js';
import type { Sides } from '../../sides.js';
import type { SourceLines } from './locate.js';
import { ErrorMatcher, faultOf, type Sighting } from './matching.js';
import { type ComparedError, inVerdictOrder, type MemoryError } from './report.js';
import type { InstrumentedRun } from './runs.js';

type Verdict = ComparedError['verdict'];

export interface RunSighting extends Sighting {
  readonly run: InstrumentedRun;
}

/** One fault, in the first test that shows it. Its `error` names all of them. */
export interface Fault extends RunSighting {
  readonly verdict: Verdict;
}

function sightingsOf(runs: readonly InstrumentedRun[]): RunSighting[] {
  return runs.flatMap((run) =>
    run.errors.map((error) => ({ run, error, testFile: run.test.file })),
  );
}

/** The errors of either side that the other has too. */
function sharedErrors(
  sightings: Sides<readonly Sighting[]>,
  matcher: ErrorMatcher,
): Set<MemoryError> {
  const { before, after } = sightings;
  const old = before.filter((one) => after.some((other) => matcher.isSame(one, other)));
  const fresh = after.filter((one) => old.some((other) => matcher.isSame(other, one)));
  return new Set([...old, ...fresh].map(({ error }) => error));
}

/** Silence proves something only in a run that came to its end, or to the same bad end. */
function gotAsFar(
  silent: InstrumentedRun,
  run: InstrumentedRun,
  shared: ReadonlySet<MemoryError>,
): boolean {
  if (silent.status !== 'failed') return silent.status === 'passed';
  const last = silent.errors.at(-1);
  return silent.reason === run.reason && (last === undefined || shared.has(last));
}

function mergeFaults(faults: readonly Fault[]): Fault[] {
  const regressions = new Set(
    faults.filter(({ verdict }) => verdict === 'regression').map(faultOf),
  );
  const telling = faults.filter(
    (one) => one.verdict !== 'undecided' || !regressions.has(faultOf(one)),
  );
  const groups = groupBy(telling, (fault) => `${fault.verdict} ${faultOf(fault)}`);
  return [...groups.values()].map((group) => {
    const tests = [...new Set(group.map(({ run }) => run.name))];
    return { ...group[0], error: { ...group[0].error, tests } };
  });
}

/** Says of each error whether the patch brings it in, cures it, or leaves it. */
export async function compareRuns(
  runs: Sides<readonly InstrumentedRun[]>,
  sources: Sides<SourceLines>,
  oldPaths: ReadonlyMap<string, string>,
): Promise<Fault[]> {
  const sightings = { before: sightingsOf(runs.before), after: sightingsOf(runs.after) };
  const shared = sharedErrors(sightings, await ErrorMatcher.among(sightings, sources, oldPaths));
  const [oldRuns, newRuns] = [runs.before, runs.after].map(
    (ofSide) => new Map(ofSide.map((run) => [run.name, run])),
  );
  const judge = ({ run, error }: RunSighting): Verdict => {
    if (shared.has(error)) return 'known';
    const old = oldRuns.get(run.name);
    return !old || gotAsFar(old, run, shared) ? 'regression' : 'undecided';
  };
  const isCured = ({ run, error }: RunSighting): boolean => {
    const fresh = newRuns.get(run.name);
    return !shared.has(error) && fresh !== undefined && gotAsFar(fresh, run, shared);
  };
  return inVerdictOrder(
    mergeFaults([
      ...sightings.after.map((one) => ({ ...one, verdict: judge(one) })),
      ...sightings.before.filter(isCured).map((one): Fault => ({ ...one, verdict: 'improvement' })),
    ]),
  );
}
