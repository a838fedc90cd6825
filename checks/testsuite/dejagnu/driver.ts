import { posix } from 'node:path';
import { type Action, actionNames, type Environment } from '../../toolchain/job.js';
import { readText } from '../files.js';
import { TclError, Undecidable } from '../tcl/errors.js';
import { type Commands, type Interpreter, takeSwitches, taking } from '../tcl/interpreter.js';
import { formatList, parseList } from '../tcl/values.js';
import { fileCommands } from './file-commands.js';
import { type Harness, isScriptFailure } from './harness.js';
import type { TestCase } from './test-case.js';
import { linkTimeOptions, optionsWorthTrying, tortureOptions } from './torture.js';

/** What the user puts in the place of a driver's choices. */
export interface Overrides {
  /** Each test runs once with each of these, instead of the torture list. */
  readonly options?: readonly string[];
  /** For tests without a `dg-do`. */
  readonly action?: Action;
}

export interface Schedule {
  readonly cases: readonly TestCase[];
  /** Why the driver was not read to its end. */
  readonly obstacle?: string;
}

const debugFormats = {
  '-gdwarf-2': [' -g1', '', ' -g3'],
  '-gstabs': ['1', '', '3'],
  '-gstabs+': ['1', '', '3'],
};

/** Reads an `.exp` file to learn which tests it runs, and how. It runs none of them. */
export class Driver {
  private readonly cases: TestCase[] = [];
  private readonly tcl: Interpreter;
  private chosenTorture?: readonly string[];
  private environment?: Environment;

  constructor(
    private readonly harness: Harness,
    private readonly exp: string,
    private readonly wanted: ReadonlySet<string>,
    private readonly overrides: Overrides,
  ) {
    this.tcl = harness.tcl.fork({ ...fileCommands(harness.tree), ...this.commands() });
    this.tcl.set('subdir', posix.dirname(exp));
  }

  async schedule(script: string): Promise<Schedule> {
    try {
      await this.defineTortureLists(script);
      // Whoever names the harness's own tests means to run them.
      this.tcl.set('env(CHECK_TEST_FRAMEWORK)', '0');
      await this.tcl.evaluateBody(script);
      return { cases: this.cases };
    } catch (error) {
      if (!isScriptFailure(error)) throw error;
      return { cases: this.cases, obstacle: `${error.message}, in ${this.exp}` };
    }
  }

  private async defineTortureLists(script: string): Promise<void> {
    this.tcl.set('DG_TORTURE_OPTIONS', formatList(tortureOptions));
    this.tcl.set('C_TORTURE_OPTIONS', formatList(tortureOptions));
    if (script.includes('LTO_TORTURE_OPTIONS')) {
      this.tcl.set('LTO_TORTURE_OPTIONS', formatList(await linkTimeOptions(this.harness)));
    }
  }

  private commands(): Commands {
    const alwaysAdding = (flags: string) => async (): Promise<boolean> => {
      await this.tcl.call('append', '::TEST_ALWAYS_FLAGS', ` ${flags}`);
      return true;
    };
    const compileTrivially = taking(4, 4, ([, , , options]) => this.messagesFor(options));
    return {
      runtest_file_p: ([, file = '']) => this.wanted.has(posix.normalize(file)),
      gcc_parallel_test_run_p: () => true,
      'dg-test': (words) => {
        takeSwitches(words.slice(0, -3), ['-keep-output']);
        const [file, flags, defaults] = words.slice(-3);
        return this.addAll(formatList([file]), flags, defaults);
      },
      'dg-runtest': taking(3, 3, ([files, flags, defaults]) => this.addAll(files, flags, defaults)),
      'gcc-dg-runtest': taking(3, 3, (words) => this.addTortured(words)),
      'aarch64-with-arch-dg-options': taking(2, 2, ([architecture, script], tcl) => {
        if (architecture === '') return tcl.evaluate(script);
        throw new Undecidable(`gnit does not add ${architecture} to each test's options`);
      }),
      'gcc-dg-debug-runtest': taking(4, 4, ([, , levels, files]) =>
        this.addDebugged(files, levels),
      ),
      gcc_target_compile: compileTrivially,
      'g++_target_compile': compileTrivially,
      'remove-build-file': () => undefined,
      load_file: taking(1, 1, ([path]) => this.source(path)),
      source: taking(1, 1, ([path]) => this.source(path)),
      'torture-init': () => undefined,
      'torture-finish': () => (this.chosenTorture = undefined),
      'set-torture-options': taking(1, 3, ([list, others = '{}', last = '']) => {
        const pairs = parseList(list).flatMap((set) =>
          parseList(others).map((other) => `${set.trimEnd()} ${other}`),
        );
        this.chosenTorture = [...pairs, ...parseList(last)];
      }),
      asan_init: alwaysAdding('-fsanitize=address -g'),
      hwasan_init: () => {
        this.environment = { HWASAN_OPTIONS: 'random_tags=0' };
        return alwaysAdding('-fsanitize=hwaddress --param hwasan-random-frame-tag=0 -g')();
      },
      atomic_init: alwaysAdding('-latomic'),
      ubsan_init: () => true,
      ...Object.fromEntries(
        ['asan', 'hwasan', 'atomic', 'ubsan'].map((name) => [`${name}_finish`, () => undefined]),
      ),
    };
  }

  private async source(path: string): Promise<string> {
    const script = await readText(this.harness.tree, path);
    if (script === undefined) throw new TclError(`couldn't read file "${path}"`);
    return this.tcl.evaluateBody(script);
  }

  /** Drivers compile a trivial file to see what the compiler says about some flags. */
  private async messagesFor(options: string): Promise<string> {
    const flags = options.replace('additional_flags=', '');
    const { diagnostics } = await this.harness.target.build({ action: 'compile', code: '', flags });
    return diagnostics;
  }

  private wantedOf(files: string): string[] {
    return parseList(files)
      .map((file) => posix.normalize(file))
      .filter((file) => this.wanted.has(file));
  }

  private addAll(files: string, flags: string, defaultFlags: string): void {
    const variants = this.overrides.options?.map((set) => `${flags}  ${set} `) ?? [flags];
    for (const file of this.wantedOf(files)) {
      for (const toolFlags of variants) this.add(file, toolFlags, defaultFlags);
    }
  }

  private async addTortured([files, flags, defaultFlags]: string[]): Promise<void> {
    if (this.overrides.options || this.wantedOf(files).length === 0)
      return this.addAll(files, flags, defaultFlags);
    const options = this.chosenTorture ?? [
      ...parseList(this.tcl.get('::DG_TORTURE_OPTIONS')),
      ...parseList(this.tcl.lookUp('::ADDITIONAL_TORTURE_OPTIONS') ?? ''),
      ...(await linkTimeOptions(this.harness)),
    ];
    for (const file of this.wantedOf(files)) {
      const source = (await readText(this.harness.tree, file)) ?? '';
      for (const set of optionsWorthTrying(options, source))
        this.add(file, `${flags} ${set}`, defaultFlags);
    }
  }

  /** Each debug format that the compiler has, at each level of detail and of optimization. */
  private async addDebugged(files: string, optimizations: string): Promise<void> {
    const isKnown = async (format: string): Promise<boolean> =>
      !/error|does not support|not supported for/.test(await this.messagesFor(format));
    const sets = (await isKnown('-gctf')) ? ['-gctf'] : [];
    for (const [format, details] of Object.entries(debugFormats)) {
      if (!(await isKnown(format))) continue;
      for (const set of details.map((detail) => format + detail)) {
        sets.push(set, ...parseList(optimizations).map((level) => `${set} ${level}`));
      }
    }
    for (const file of this.wantedOf(files)) {
      for (const set of sets) this.add(file, set, '');
    }
  }

  private add(file: string, toolFlags: string, defaultFlags: string): void {
    const { harness, tcl, exp, environment } = this;
    const action = this.overrides.action ?? tcl.get('::dg-do-what-default');
    const defaultAction = actionNames.find((name) => name === action);
    if (!defaultAction) throw new TclError(`${action} is not a valid dg-do keyword`);
    const commonFlags = parseList(tcl.get('::TEST_ALWAYS_FLAGS'));
    const prunes = parseList(tcl.get('::dg_runtest_extra_prunes'));
    this.cases.push({
      harness,
      tcl,
      exp,
      file,
      toolFlags,
      defaultFlags,
      defaultAction,
      commonFlags,
      environment,
      prunes,
    });
  }
}
