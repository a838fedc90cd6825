import { posix } from 'node:path';
import type { Tree } from '../patch/tree.js';
import { remember } from '../remember.js';
import type { IncludeScanner } from '../toolchain/includes.js';
import { otherLanguage } from '../toolchain/languages.js';
import type { Unit } from '../toolchain/toolchain.js';
import { Driver, type Overrides } from './dejagnu/driver.js';
import { type Harness, openHarness } from './dejagnu/harness.js';
import type { Target } from './dejagnu/target.js';
import type { TestCase } from './dejagnu/test-case.js';
import { optionsWorthTrying, tortureOptions } from './dejagnu/torture.js';
import { ancestors, isBelow, listFolder, readText } from './files.js';
import { ProjectLibrary } from './linking/library.js';
import { groupBy } from '../groups.js';
import { isCompilable, sourceKind, suiteRoot } from './test-files.js';

export interface SchedulerOptions extends Overrides {
  readonly includes: IncludeScanner;
  /** For a project's sources and its plain test programs. */
  readonly sourceFlags?: (file: string) => readonly string[];
  /** For tests whose directives choose their own optimization. */
  readonly directedFlags?: (file: string) => readonly string[];
}

/** Where a test finds its project's headers when no flag says. */
const headerFlags = ['-I.', '-Iinclude', '-Isrc'];

/** Turns files into test cases: by the `.exp` drivers around them, or else by what they hold. */
export class Scheduler {
  readonly library: ProjectLibrary;
  private readonly harnesses = new Map<string, Promise<Harness>>();
  private readonly drivers = new Map<string, Promise<string[]>>();

  constructor(
    readonly tree: Tree,
    readonly target: Target,
    private readonly options: SchedulerOptions,
  ) {
    const flagsFor = (file: string): string[] => [
      ...target.flags,
      ...(options.sourceFlags?.(file) ?? headerFlags),
    ];
    this.library = new ProjectLibrary(tree, target.toolchain, options.includes, flagsFor);
  }

  /** A file that is no test gives no case, unless the user has `named` it. */
  async schedule(
    files: readonly string[],
    named: ReadonlySet<string> = new Set(),
  ): Promise<TestCase[]> {
    // A driver is read once, however many folders it covers.
    const byDrivers = new Map<string, { drivers: string[]; group: string[] }>();
    for (const [folder, inFolder] of groupBy(files.toSorted(), (file) => posix.dirname(file))) {
      const drivers = await this.driversFor(folder);
      remember(byDrivers, drivers.join('\0'), () => ({ drivers, group: [] })).group.push(
        ...inFolder,
      );
    }
    const cases: TestCase[][] = [];
    for (const { drivers, group } of byDrivers.values()) {
      if (drivers.length > 0) cases.push(await this.drivenCases(drivers, group, named));
      else for (const file of group) cases.push(await this.loneCases(file, named.has(file)));
    }
    return cases.flat();
  }

  /** The test's file with the flags that decide what it includes. */
  unitOf(file: string): Unit {
    return { file, flags: [...(this.options.directedFlags?.(file) ?? []), ...headerFlags] };
  }

  /** The `.exp` files of the nearest folder that has any. gcc.dg's also run what C shares with C++. */
  private async driversFor(folder: string): Promise<string[]> {
    const path = posix.join(folder, 'test').replace(/(?<=^|\/)c-c\+\+-common\//, 'gcc.dg/');
    const root = suiteRoot(path);
    for (const around of ancestors(path).filter((one) => one !== root && isBelow(root, one))) {
      const drivers = await remember(this.drivers, around, async () =>
        (await listFolder(this.tree, around)).filter((file) => file.endsWith('.exp')),
      );
      // Outside a testsuite, `.exp` also names files of expected output and of exported symbols.
      const scripts = await Promise.all(
        drivers.map(
          async (file) =>
            root !== '.' || /^\s*load_lib /m.test((await readText(this.tree, file)) ?? ''),
        ),
      );
      if (scripts.includes(true)) return drivers.filter((_, index) => scripts[index]);
    }
    return [];
  }

  private harnessFor(file: string): Promise<Harness> {
    const root = suiteRoot(file);
    const tool = posix.relative(root, file).startsWith('g++.') ? 'g++' : 'gcc';
    return remember(this.harnesses, `${tool} ${root}`, () =>
      openHarness(this.tree, this.target, root, tool),
    );
  }

  private async drivenCases(
    drivers: readonly string[],
    files: readonly string[],
    named: ReadonlySet<string>,
  ): Promise<TestCase[]> {
    const harness = await this.harnessFor(drivers[0]);
    const exps = drivers.map((path) => posix.relative(harness.root, path));
    const wanted = new Set(files.filter(isCompilable));
    const schedules = await Promise.all(
      drivers.map(async (path, index) =>
        new Driver(harness, exps[index], wanted, this.options).schedule(
          (await readText(this.tree, path)) ?? '',
        ),
      ),
    );
    const cases = schedules
      .flatMap((schedule) => schedule.cases)
      .map((test) => {
        const own = this.options.directedFlags?.(test.file) ?? [];
        return { ...test, commonFlags: [...own, ...test.commonFlags] };
      });
    const claimed = new Set(cases.map(({ file }) => file));
    const obstacle = schedules.find((schedule) => schedule.obstacle)?.obstacle;
    const unclaimed = files
      .filter((file) => !claimed.has(file))
      .map(async (file) => {
        const kind = await sourceKind(this.tree, file);
        if (!named.has(file) && kind === 'other') return [];
        const reason =
          languageObstacle(file) ??
          obstacle ??
          `${exps[0]} does not run it for ${this.target.triplet}`;
        return { ...plainCase(harness, file), exp: exps[0], obstacle: reason };
      });
    return [...cases, ...(await Promise.all(unclaimed)).flat()];
  }

  private async loneCases(file: string, isNamed: boolean): Promise<TestCase[]> {
    const kind = await sourceKind(this.tree, file);
    if (kind === 'other' && !isNamed) return [];
    const isTorture = /(?:^|\/)(?:gcc\.c-)?torture\//.test(file);
    const runs =
      kind === 'program'
        ? !file.includes('gcc.c-torture/compile/')
        : file.includes('gcc.c-torture/execute/');
    const { sourceFlags, options, action } = this.options;
    const test: TestCase = {
      ...plainCase(await this.harnessFor(file), file),
      obstacle: languageObstacle(file),
      defaultAction: action ?? (runs ? 'run' : 'compile'),
      // A plain program is judged by its exit status alone.
      defaultFlags: kind === 'program' || file.includes('gcc.c-torture/') ? '-w' : '',
      commonFlags:
        kind === 'program'
          ? [...(sourceFlags?.(file) ?? []), ...headerFlags]
          : this.unitOf(file).flags,
      findLibraries: (units) => this.library.membersFor(units),
    };
    const source = (await readText(this.tree, file)) ?? '';
    const sets =
      options?.map((set) => ` ${set} `) ??
      (isTorture ? optionsWorthTrying(tortureOptions, source) : undefined);
    return sets?.map((set) => ({ ...test, toolFlags: ` ${set}` })) ?? [test];
  }
}

function languageObstacle(file: string): string | undefined {
  return isCompilable(file)
    ? undefined
    : `gnit runs no tests in ${otherLanguage(file) ?? 'this language'}`;
}

function plainCase(harness: Harness, file: string): TestCase {
  const exp = posix.join(posix.relative(harness.root, posix.dirname(file)), 'dg.exp');
  const nothing = { toolFlags: '', defaultFlags: '', commonFlags: [], prunes: [] };
  return { harness, tcl: harness.tcl, exp, file, defaultAction: 'compile', ...nothing };
}
