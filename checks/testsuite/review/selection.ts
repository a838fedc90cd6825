import { posix } from 'node:path';
import { changedPaths } from '../../assembly/affected.js';
import { gccCorpus } from '../../assembly/corpus.js';
import { Includers } from '../../assembly/includers.js';
import { ignoredPaths, matchesGlobs } from '../../settings/ignore.js';
import { isHeader, unitLanguage } from '../../toolchain/languages.js';
import { isBelow, readText } from '../files.js';
import { mentionsAny, seemingDefinitions } from '../linking/project-sources.js';
import type { Scheduler } from '../scheduler.js';
import { isInTestFolder, isLinkable, isLinked, isTestFile, mayBeTest } from '../test-files.js';
import { comparesCompilers, type TestRequest } from './request.js';

export interface Selection {
  /** The most telling first: those that the patch edits, then those that it affects. */
  readonly files: readonly string[];
  /** The changed paths that belong to the tests, helpers and data included. */
  readonly changedTests: ReadonlySet<string>;
  /** The changed paths that hold the project's own code. */
  readonly changedCode: readonly string[];
  /** The tests that include that code or link with it. */
  readonly exercising: ReadonlySet<string>;
  /** Those that only stand for a huge suite, and need not run with all torture options. */
  readonly samples: ReadonlySet<string>;
}

/** In a project of up to this many sources, tests are known by their directives wherever they lie. */
const fewSources = 500;
/** With more tests than this, as GCC has, not all are read to find those that include a file. */
const manyTests = 10_000;
/** Up to here a test counts as linked with every source near it, as macros may hide the calls. */
const fewLinkedTests = 40;

async function keep<T>(items: Iterable<T>, test: (item: T) => Promise<boolean>): Promise<T[]> {
  const list = [...items];
  const verdicts = await Promise.all(list.map(test));
  return list.filter((_, index) => verdicts[index]);
}

function isCode(path: string): boolean {
  return mayBeTest(path) || isHeader(path);
}

class Selector {
  constructor(
    private readonly request: TestRequest,
    private readonly scheduler: Scheduler,
    /** All sources and headers of the tree with the patch. */
    private readonly code: readonly string[],
    readonly tests: readonly string[],
  ) {}

  /** The files that may include a changed one. In a huge suite: its neighbors only. */
  async includersOf(changed: readonly string[]): Promise<string[]> {
    const { trees, includes } = this.request;
    const folders = changed.map((path) => posix.dirname(path));
    const isNeighbor = (path: string): boolean => folders.includes(posix.dirname(path));
    const scanned = this.tests.length > manyTests ? this.code.filter(isNeighbor) : this.code;
    return (await Includers.among(trees.after, scanned, includes)).reachedFrom(changed);
  }

  async linkedWith(sources: readonly string[]): Promise<string[]> {
    if (sources.length === 0 || this.tests.length > manyTests) return [];
    const { before, after } = this.request.trees;
    const { library } = this.scheduler;
    const textOf = async (path: string): Promise<string> => (await readText(after, path)) ?? '';
    const linked = await keep(this.tests, async (file) => isLinked(await textOf(file)));
    if (linked.length === 0) return [];
    const texts = await Promise.all(
      sources.flatMap((path) => [textOf(path), readText(before, path)]),
    );
    const names = await library.sources.namesDependingOn(seemingDefinitions(texts.join('\n')));
    return keep(linked, async (file) => {
      if (mentionsAny(await textOf(file), names)) return true;
      if (linked.length > fewLinkedTests) return false;
      const folders = await library.foldersNear([this.scheduler.unitOf(file)]);
      return sources.some((source) => folders.has(posix.dirname(source)));
    });
  }

  /** The tests below a driver that changed. */
  drivenBy(changed: Iterable<string>): string[] {
    const drivers = [...changed].filter((path) => path.endsWith('.exp'));
    if (this.tests.length > manyTests) return [];
    return this.tests.filter((file) => drivers.some((exp) => isBelow(posix.dirname(exp), file)));
  }

  /** Those that the user names; or, for two compilers, all. */
  async requested(): Promise<string[]> {
    const { options, project } = this.request;
    if (options.tests) return this.code.filter(mayBeTest).filter(await matchesGlobs(options.tests));
    if (!comparesCompilers(this.request)) return [];
    const usual = this.isSampled ? gccCorpus : ['**'];
    return this.tests.filter(await matchesGlobs(project.settings.tests?.folders ?? usual));
  }

  /** All of GCC's tests would take hours, so a few stand for them unless the user chooses. */
  get isSampled(): boolean {
    const { options, project } = this.request;
    return this.tests.length > manyTests && !options.tests && !project.settings.tests?.folders;
  }
}

async function openSelector(request: TestRequest, scheduler: Scheduler): Promise<Selector> {
  const { trees, project } = request;
  const code = [...(await trees.after.paths())].filter(isCode).sort();
  const sources = code.filter(mayBeTest);
  const tests =
    sources.length > fewSources
      ? sources.filter((path) => isInTestFolder(path, project))
      : await keep(sources, (path) => isTestFile(trees.after, path, project));
  return new Selector(request, scheduler, code, tests);
}

/** Picks the test files whose results the patch may change. It picks too many rather than too few. */
export async function selectTests(request: TestRequest, scheduler: Scheduler): Promise<Selection> {
  const { trees, project, changes, unchangedUnits } = request;
  const isOfTests = async (path: string): Promise<boolean> =>
    (await isTestFile(trees.after, path, project)) || isTestFile(trees.before, path, project);
  const changed = [...changedPaths(changes)];
  const changedTests = new Set(await keep(changed, isOfTests));
  const changedCode = changed.filter((path) => isCode(path) && !changedTests.has(path));

  const selector = await openSelector(request, scheduler);
  const affectedBy = async (paths: readonly string[]): Promise<string[]> => {
    if (paths.length === 0 || comparesCompilers(request)) return [];
    const reached = await selector.includersOf(paths);
    const units = reached.filter((path) => unitLanguage(path) && !unchangedUnits.has(path));
    const shared = await keep(units, async (path) =>
      isLinkable((await readText(trees.after, path)) ?? ''),
    );
    return [...(await keep(reached, isOfTests)), ...(await selector.linkedWith(shared))];
  };
  const exercising = new Set(await affectedBy(changedCode));
  const files = new Set([
    ...changedTests,
    ...exercising,
    ...(await affectedBy([...changedTests].filter(isCode))),
    ...selector.drivenBy(changedTests),
  ]);
  const requested = (await selector.requested()).filter((file) => !files.has(file));
  const samples = new Set(selector.isSampled ? requested : []);
  const isIgnored = await ignoredPaths(project.settings);
  const wanted = [...files, ...requested].filter((file) => mayBeTest(file) && !isIgnored(file));
  return { files: wanted, changedTests, changedCode, exercising, samples };
}
