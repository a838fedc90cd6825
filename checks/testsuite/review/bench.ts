import { listingFlags } from '../../assembly/build.js';
import type { Tree } from '../../patch/tree.js';
import { remember } from '../../remember.js';
import { onBothSides, type Sides } from '../../sides.js';
import { Target } from '../dejagnu/target.js';
import type { TestCase } from '../dejagnu/test-case.js';
import { type FinishedCase, finishCase, mapCases } from '../run.js';
import { Scheduler } from '../scheduler.js';
import type { TestRequest } from './request.js';

/** Some test files to run on both sides. */
export interface Round {
  readonly files: readonly string[];
  readonly samples?: ReadonlySet<string>;
  /** What the user is told meanwhile. */
  readonly task: string;
}

/** Runs test files on any state of the project, with either side's compiler. */
export class Bench {
  private readonly schedulers = {
    before: new Map<Tree, Scheduler>(),
    after: new Map<Tree, Scheduler>(),
  };

  private constructor(
    private readonly request: TestRequest,
    readonly targets: Sides<Target>,
    private readonly instrumentation: readonly string[] = [],
  ) {}

  static async open(request: TestRequest): Promise<Bench> {
    const { toolchains, project, userFlags } = request;
    const flags = project.profile === 'gcc' ? userFlags : [];
    const after = await Target.open(toolchains.after, flags);
    const isShared = toolchains.before === toolchains.after;
    const before = isShared ? after : await Target.open(toolchains.before, flags);
    return new Bench(request, { before, after });
  }

  /** One that adds these flags to the tests and to the project's code, but to no probe. */
  instrumented(flags: readonly string[]): Bench {
    return new Bench(this.request, this.targets, flags);
  }

  private get options(): readonly string[] | undefined {
    return this.request.options.testOptions ?? this.request.project.settings.tests?.options;
  }

  scheduler(tree: Tree, side: keyof Sides<Tree>): Scheduler {
    const { project, includes, toolchains } = this.request;
    // The flags that build GCC itself are not for its tests.
    const flagsFor = project.profile === 'gcc' ? () => [] : this.request.flagsFor;
    return remember(this.schedulers[side], tree, () => {
      return new Scheduler(tree, this.targets[side], {
        includes,
        options: this.options,
        directedFlags: (file) => [...flagsFor(file), ...this.instrumentation],
        // Exactly as for the assembly evidence: what runs is what the report shows, built once.
        sourceFlags: (file) => [
          ...listingFlags(flagsFor(file), toolchains),
          ...this.instrumentation,
        ],
      });
    });
  }

  /** A file that the tree lacks has no case. Of the torture list, `samples` get only `-O2`. */
  private async schedule(
    tree: Tree,
    side: keyof Sides<Tree>,
    files: readonly string[],
    samples?: ReadonlySet<string>,
  ): Promise<TestCase[]> {
    const isWanted = ({ file, toolFlags }: TestCase): boolean =>
      !samples?.has(file) || this.options !== undefined || toolFlags.trim() === '-O2';
    const present = await Promise.all(files.map((file) => tree.has(file)));
    const own = files.filter((_, index) => present[index]);
    return (await this.scheduler(tree, side).schedule(own)).filter(isWanted);
  }

  /** Schedules the files on both sides, and gives each case to `work`. */
  async forEachCase<Result>(
    trees: Sides<Tree>,
    { files, samples, task }: Round,
    work: (test: TestCase) => Promise<Result>,
  ): Promise<Sides<Result[]>> {
    const cases = await onBothSides(trees, (tree, side) =>
      this.schedule(tree, side, files, samples),
    );
    const total = cases.before.length + cases.after.length;
    let done = 0;
    const onFinished = (): void => this.request.options.onProgress?.({ task, done: ++done, total });
    return onBothSides(cases, (ofSide) => mapCases(ofSide, work, onFinished));
  }

  run(trees: Sides<Tree>, round: Round): Promise<Sides<FinishedCase[]>> {
    return this.forEachCase(trees, round, finishCase);
  }
}
