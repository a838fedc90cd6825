import { joinWords } from '../../toolchain/flags.js';
import { type JobResult, outputName } from '../../toolchain/job.js';
import { TclError, Undecidable } from '../tcl/errors.js';
import { Pattern } from '../tcl/regexp.js';
import { runFinals } from './final-script.js';
import { Messages } from './messages.js';
import type { Plan } from './plan.js';
import { jobFor, readPlan } from './preparation.js';
import { type CaseReport, Recorder } from './recorder.js';
import { conditionHolds } from './selectors.js';
import { type TestCase, testName } from './test-case.js';

function checkExecution({ execution }: JobResult, plan: Plan, recorder: Recorder): void {
  const name = `${recorder.name} execution test`;
  if (!execution)
    return recorder.record(
      'UNRESOLVED',
      `${recorder.name} compilation failed to produce executable`,
    );
  if (execution.status === 'not-run')
    return recorder.decline('UNSUPPORTED', name, execution.reason);
  recorder.log(execution.output);
  recorder.log(`The program ${execution.reason}`);
  const passed = (execution.status === 'passed') !== plan.expectsFailingExit;
  recorder.check(passed, name, plan.runShouldFail);
  if (!passed) return;
  recorder.executed = execution.executed;
  if (!plan.output) return;
  const { pattern, shouldFail } = plan.output;
  const expected = new Pattern(pattern);
  // DejaGnu reads a program through a terminal, so patterns may spell out its CR LF.
  const matches = [execution.output, execution.output.replaceAll('\n', '\r\n')].some((text) =>
    expected.test(text),
  );
  recorder.check(matches, `${recorder.name} output pattern test`, shouldFail);
  if (!matches) recorder.log(`Should match:\n${pattern}`);
}

/** A reason without its place, so that a result keeps its name while lines move. */
function withoutPlace(reason: string): string {
  return reason.replace(/^\S+:\d+(?::\d+)?: |^gnit cc: /, '');
}

/** A crash of an external compiler is a result. One of gnit's own says nothing about the test. */
function noteDoubt({ failure }: JobResult, test: TestCase, recorder: Recorder): void {
  const isEmbedded = test.harness.target.toolchain.name === 'embedded';
  if (failure?.kind === 'missing-file' || (failure?.kind === 'crashed' && isEmbedded)) {
    recorder.castDoubt(failure.kind, withoutPlace(failure.reason));
  }
}

async function judge(test: TestCase, recorder: Recorder): Promise<void> {
  const { tree, target, dialect } = test.harness;
  const { source, plan, tcl } = await readPlan(test);
  if (plan.problemReport) recorder.suffix = ` (PRMS ${plan.problemReport})`;
  if (plan.isSkipped) {
    recorder.log(`${recorder.name}: its directives leave out ${target.triplet} with these options`);
    return recorder.record('UNSUPPORTED', recorder.name);
  }
  const job = await jobFor(test, plan);
  recorder.log(
    `Executing on host: ${joinWords([...target.toolchain.command, ...job.files, ...job.flags])} (${job.action})`,
  );
  const result = await target.toolchain.perform(tree, job);
  recorder.log(result.diagnostics);
  if (result.failure?.kind === 'unsupported')
    throw new Undecidable(withoutPlace(result.failure.reason));
  noteDoubt(result, test, recorder);
  recorder.nextShouldFail =
    plan.xfailCondition !== undefined && (await conditionHolds(tcl, plan.xfailCondition));
  // A compiler that fails in silence, as at a time limit, has not passed.
  const silentFailure = result.failure && !result.diagnostics.includes(result.failure.reason);
  const printed = silentFailure
    ? `${result.diagnostics}${result.failure.reason}\n`
    : result.diagnostics;
  new Messages(printed, plan, recorder).check(source, dialect, test.prunes);
  if (job.action === 'run') checkExecution(result, plan, recorder);
  const outputFile = (job.action === 'run' ? './' : '') + outputName(test.file, job.action);
  if (plan.finals.length > 0)
    await runFinals({ test, source, outputFile, result, recorder, tcl }, plan.finals);
}

/** Obeys a test's directives, builds and perhaps runs it, and reports as DejaGnu would. */
export async function runCase(test: TestCase): Promise<CaseReport> {
  const recorder = new Recorder(testName(test));
  try {
    await judge(test, recorder);
  } catch (error) {
    if (error instanceof TclError) recorder.error(error.message);
    else if (error instanceof Undecidable)
      recorder.decline('UNSUPPORTED', recorder.name, error.message);
    else throw error;
  }
  return recorder.report();
}
