import { availableParallelism } from 'node:os';
import {
  type AffectedUnit,
  changedPaths,
  findAffectedUnits,
  originalPaths,
} from '../assembly/affected.js';
import { findCorpus } from '../assembly/corpus.js';
import { buildUnits } from '../assembly/evidence.js';
import type { UnitReport } from '../assembly/report.js';
import { type BuildSetup, prepareBuild } from '../assembly/setup/setup.js';
import { unitsOfShard } from '../assembly/shard.js';
import type { FileChange } from '../patch/patch.js';
import type { Repository } from '../patch/repository.js';
import type { Tree } from '../patch/tree.js';
import type { Project } from '../project.js';
import { ignoredPaths } from '../settings/ignore.js';
import type { Sides } from '../sides.js';
import { type Machine, testOnEach } from '../testsuite/review/machines.js';
import type { TestReview } from '../testsuite/review/report.js';
import { chosenSanitizer, chosenVectors } from '../testsuite/review/request.js';
import { splitWords } from '../toolchain/flags.js';
import { checkVectorOptions } from '../toolchain/runner.js';
import { Workshop } from '../toolchain/workshop.js';
import { type Compilers, openCompilers } from './compilers.js';
import type { ReviewOptions } from './options.js';

/** The way from one state of the files to another: one patch, or a whole series. */
export interface Step {
  readonly trees: Sides<Tree>;
  readonly changes: readonly FileChange[];
}

/** Gathers evidence on the steps of one review, all with the same compilers and flags. */
export class Laboratory {
  private constructor(
    private readonly project: Project,
    private readonly options: ReviewOptions,
    private readonly setup: BuildSetup,
    private readonly workshop: Workshop,
    private readonly targets: readonly Compilers[],
    private readonly isInShard: (unit: AffectedUnit) => boolean,
  ) {}

  static async use<Result>(
    request: { whole: Step; project: Project; options: ReviewOptions; repository?: Repository },
    work: (laboratory: Laboratory) => Promise<Result>,
  ): Promise<Result> {
    const { whole, project, options, repository } = request;
    const { settings } = project;
    const setup = await prepareBuild({ ...options, trees: whole.trees, repository, settings });
    const runner = options.runner ?? settings.tests?.runner;
    const [{ includeRoots }, vectors] = [setup, chosenVectors(options, project)];
    const workshop = new Workshop({ ...options, runner, vectors, includeRoots });
    try {
      const wanted = {
        options,
        settings,
        trees: whole.trees,
        changedPaths: changedPaths(whole.changes),
      };
      const targets = await openCompilers(wanted, workshop, workshop.scratch);
      checkVectorOptions(
        options.vectors,
        targets.map(({ toolchains }) => toolchains.after),
      );
      const isInShard = unitsOfShard(whole.changes, options.shard);
      return await work(new Laboratory(project, options, setup, workshop, targets, isInShard));
    } finally {
      await workshop.close();
    }
  }

  /** Whether the patch is to the compiler, so that the sides differ in that and not in sources. */
  get comparesCompilers(): boolean {
    return this.targets.some(({ toolchains }) => toolchains.before !== toolchains.after);
  }

  async assemblyOf(step: Step): Promise<UnitReport[]> {
    const { project, options, workshop } = this;
    const trees = this.sourcesOf(step);
    const flagsFor = (file: string): readonly string[] => this.setup.flagsFor(file);
    const isIgnored = await ignoredPaths(project.settings);
    const isExcluded = (path: string): boolean => isIgnored(path) || /(^|\/)testsuite\//.test(path);
    const { includes } = workshop;
    options.onProgress?.({ task: 'Finding the affected units' });
    const units = this.comparesCompilers
      ? await findCorpus(trees.after, project, options.corpus)
      : await findAffectedUnits({ trees, changes: step.changes, includes, flagsFor, isExcluded });
    const limits = {
      jobs: options.jobs ?? availableParallelism(),
      maximumUnits: project.settings.build?.maximumUnits,
      onProgress: options.onProgress,
    };
    const oldPaths = originalPaths(this.comparesCompilers ? [] : step.changes);
    const reports: UnitReport[] = [];
    for (const compilers of this.targets) {
      const target = await compilers.toolchains.after.target();
      const builders = { ...compilers, trees, oldPaths, flagsFor };
      for (const report of await buildUnits(units.filter(this.isInShard), builders, limits)) {
        reports.push({ ...report, target: report.target ?? target });
      }
    }
    return reports;
  }

  /** `units` is the assembly evidence, if there is any. `steps` gives a series' patches by id. */
  async testsOf(
    whole: Step,
    units: readonly UnitReport[],
    steps: () => Promise<[string, Step][]>,
  ): Promise<TestReview> {
    const { project, options, workshop } = this;
    // All shards must select the same tests to share out, and each knows only its own units.
    // An array that shrinks within its padding leaves the assembly as it was, but not a sanitizer.
    const known = options.shard || chosenSanitizer(options, project) ? [] : units;
    const machines = this.targets.map(async ({ toolchains }): Promise<Machine> => {
      const triple = await toolchains.after.target();
      const unchanged = known.filter(
        ({ status, compiler, target }) =>
          status === 'unchanged' && compiler === toolchains.after.name && target === triple,
      );
      return { triple, toolchains, unchangedUnits: new Set(unchanged.map(({ file }) => file)) };
    });
    return testOnEach(await Promise.all(machines), {
      project,
      options,
      trees: this.sourcesOf(whole),
      checkouts: whole.trees,
      changes: whole.changes,
      steps: async () => new Map((await steps()).map(([id, step]) => [id, this.sourcesOf(step)])),
      includes: workshop.includes,
      scratch: workshop.scratch,
      userFlags: splitWords(options.cflags ?? ''),
      flagsFor: (file) => this.setup.flagsFor(file),
    });
  }

  private sourcesOf({ trees }: Step): Sides<Tree> {
    const after = this.setup.withGeneratedFiles(trees.after);
    return {
      before: this.comparesCompilers ? after : this.setup.withGeneratedFiles(trees.before),
      after,
    };
  }
}
