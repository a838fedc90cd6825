import { originalPaths } from '../../assembly/affected.js';
import type { Tree } from '../../patch/tree.js';
import { remember } from '../../remember.js';
import type { Sides } from '../../sides.js';
import type { Bench } from '../review/bench.js';
import { withNewTests } from '../review/new-tests.js';
import { comparesCompilers, type TestRequest } from '../review/request.js';
import type { Selection } from '../review/selection.js';
import { compareRuns, type Fault } from './comparison.js';
import { SourceLines } from './locate.js';
import { ErrorMatcher, faultOf } from './matching.js';
import type { ComparedError } from './report.js';
import { type InstrumentedRun, runInstrumented } from './runs.js';

export type TracedFault = Fault & Pick<ComparedError, 'cause'>;

/** Runs tests instrumented between any two states of the project. */
export class Trials {
  private readonly sources = new Map<Tree, SourceLines>();
  private readonly oldPaths: ReadonlyMap<string, string>;

  constructor(
    private readonly bench: Bench,
    private readonly selection: Selection,
    private readonly request: TestRequest,
  ) {
    this.oldPaths = originalPaths(comparesCompilers(request) ? [] : request.changes);
  }

  async compare(
    trees: Sides<Tree>,
    files: readonly string[],
    task: string,
  ): Promise<{ runs: InstrumentedRun[]; faults: Fault[] }> {
    const round = { files, samples: this.selection.samples, task };
    const { before, after } = await this.bench.forEachCase(trees, round, (test) =>
      runInstrumented(test, this.sourcesOf(test.harness.tree)),
    );
    const runs = { before: before.flat(), after: after.flat() };
    return {
      runs: runs.after,
      faults: await compareRuns(runs, this.linesOf(trees), this.oldPaths),
    };
  }

  /** The errors of the old code that only the patch's own tests bring to light, and it cures. */
  async curedUnderNewTests(found: readonly Fault[]): Promise<Fault[]> {
    const { files, changedTests, changedCode } = this.selection;
    const { trees } = this.request;
    if (changedCode.length === 0 || comparesCompilers(this.request)) return [];
    const { faults } = await this.compare(
      { before: withNewTests(trees, changedTests), after: trees.after },
      files.filter((file) => changedTests.has(file)),
      'Sanitizing the new tests on the old code',
    );
    const isCure = ({ verdict }: Fault): boolean => verdict === 'improvement';
    const known = new Set(found.filter(isCure).map(faultOf));
    // A new test may well misuse the old code, for want of the interface that comes with it.
    return faults.filter(
      (fault) => isCure(fault) && !changedTests.has(fault.error.file) && !known.has(faultOf(fault)),
    );
  }

  /** Gives each regression the last patch of a series that brings it in. */
  async trace(faults: readonly Fault[]): Promise<TracedFault[]> {
    const regressions = faults.filter(({ verdict }) => verdict === 'regression');
    const files = [...new Set(regressions.map(({ testFile }) => testFile))];
    const causes = new Map<Fault, ComparedError['cause']>();
    for (const [patch, step] of files.length > 0 ? await this.request.steps() : []) {
      const all = await this.compare(step, files, 'Tracing memory errors to patches');
      const brought = all.faults.filter(({ verdict }) => verdict === 'regression');
      const sources = this.linesOf({ before: step.after, after: this.request.trees.after });
      const sightings = { before: brought, after: regressions };
      const matcher = await ErrorMatcher.among(sightings, sources, new Map());
      for (const fault of regressions) {
        const error = brought.find((early) => matcher.isSame(early, fault))?.error;
        if (error) causes.set(fault, { patch, error });
      }
    }
    return faults.map((fault) => ({ ...fault, cause: causes.get(fault) }));
  }

  private sourcesOf(tree: Tree): SourceLines {
    return remember(this.sources, tree, () => new SourceLines(tree));
  }

  private linesOf({ before, after }: Sides<Tree>): Sides<SourceLines> {
    return { before: this.sourcesOf(before), after: this.sourcesOf(after) };
  }
}
