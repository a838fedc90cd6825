import type { Environment, Execution, Job } from '../../toolchain/job.js';
import { isScriptFailure } from '../dejagnu/harness.js';
import { jobFor, readPlan } from '../dejagnu/preparation.js';
import { type TestCase, testName } from '../dejagnu/test-case.js';
import { locateReport, type SourceLines } from './locate.js';
import { parseReports } from './parse.js';
import type { MemoryError, SanitizerName } from './report.js';

/** One test's program, built with a sanitizer. */
export interface InstrumentedRun {
  readonly test: TestCase;
  /** The test's file and options. */
  readonly name: string;
  readonly status: Execution['status'];
  /** How it ended, or why it did not run. */
  readonly reason: string;
  /** What the sanitizer or the loader said, short of a report. */
  readonly complaint?: string;
  readonly errors: readonly MemoryError[];
}

type Outcome = Omit<InstrumentedRun, 'test' | 'name'>;

/**
 * A program goes on after an error, so that an old one hides no new one. Every call keeps its
 * frame, and the C library's own checks do not end the program before the sanitizer can speak.
 */
export function instrumentationFlags(name: SanitizerName): string[] {
  return [
    ...[`-fsanitize=${name}`, `-fsanitize-recover=${name}`, '-g1', '-U_FORTIFY_SOURCE'],
    ...['-fno-inline', '-fno-optimize-sibling-calls', '-fno-omit-frame-pointer'],
  ];
}

/** With these a program exits with its own status, unless an error leaves it no way to go on. */
const fixedOptions = 'halt_on_error=0:exitcode=0:abort_on_error=1:log_path=stderr:color=never';

/** The user's and the test's own options stand between gnit's defaults and those that it needs. */
function withSanitizerOptions({ programEnvironment: own }: Job, runner?: string): Environment {
  // The search for leaks attaches to the program as a debugger does, which qemu does not allow.
  const findsLeaks = runner === 'simulator' || runner === 'native';
  const common = `allocator_may_return_null=1:detect_leaks=${Number(findsLeaks)}`;
  const options = (variable: string, defaults: string): string =>
    [defaults, process.env[variable], own?.[variable], fixedOptions].filter(Boolean).join(':');
  return {
    ...own,
    ASAN_OPTIONS: options('ASAN_OPTIONS', `${common}:detect_stack_use_after_return=1`),
    HWASAN_OPTIONS: options('HWASAN_OPTIONS', common),
  };
}

/** A sanitizer that cannot start says why, and so does the loader that cannot find it. */
function findComplaint(output: string): string | undefined {
  const complaint = /(?<=^==\d+== ?)\S.{0,200}|(?:error while loading|Could not open) .{0,200}/m;
  return complaint.exec(output)?.[0];
}

async function execute(test: TestCase, sources: SourceLines): Promise<Outcome | undefined> {
  const { tree, target } = test.harness;
  const { plan } = await readPlan(test);
  // A test that is meant to crash makes its error on purpose.
  if (plan.isSkipped || plan.action !== 'run' || plan.expectsFailingExit) return undefined;
  const { runner } = target.toolchain;
  if (runner === undefined) {
    return { status: 'not-run', reason: 'nothing may run it without --runner', errors: [] };
  }
  const job = await jobFor(test, plan);
  const programEnvironment = withSanitizerOptions(job, runner);
  const { failure, execution } = await target.toolchain.perform(tree, {
    ...job,
    programEnvironment,
  });
  if (!execution) {
    const reason = `it was not built (${failure?.reason})`;
    return { status: 'not-run', reason, errors: [] };
  }
  const reports = parseReports(execution.sanitizerLog ?? execution.output);
  const named = { file: test.file, name: nameOf(test) };
  const errors = await Promise.all(reports.map((report) => locateReport(report, named, sources)));
  const { status, reason, output } = execution;
  return { status, reason, errors, complaint: findComplaint(output) };
}

function nameOf(test: TestCase): string {
  return testName(test).replace(/\s+/g, ' ').trim();
}

/** Nothing for a test that is no program to run. */
export async function runInstrumented(
  test: TestCase,
  sources: SourceLines,
): Promise<InstrumentedRun[]> {
  const outcome = await execute(test, sources).catch((error: unknown): Outcome => {
    if (!isScriptFailure(error)) throw error;
    return { status: 'not-run', reason: error.message, errors: [] };
  });
  return outcome ? [{ ...outcome, test, name: nameOf(test) }] : [];
}
