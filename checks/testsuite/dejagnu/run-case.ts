import { posix } from 'node:path';
import { joinWords } from '../../toolchain/flags.js';
import { type Job, type JobResult, outputName } from '../../toolchain/job.js';
import { findDirectives } from '../directives.js';
import { readText } from '../files.js';
import { TclError, Undecidable } from '../tcl/errors.js';
import type { Interpreter } from '../tcl/interpreter.js';
import { Pattern } from '../tcl/regexp.js';
import { parseList } from '../tcl/values.js';
import { buildDirectives } from './build-directives.js';
import { runFinals } from './final-script.js';
import { isDirective } from './harness.js';
import { messageDirectives } from './message-directives.js';
import { Messages } from './messages.js';
import { Plan } from './plan.js';
import { type CaseReport, Recorder } from './recorder.js';
import { conditionHolds } from './selectors.js';
import { type TestCase, testName } from './test-case.js';

/** No `dg-timeout` holds a run up for longer. */
const maximumSeconds = 60 * 60;

async function readPlan(test: TestCase, source: string): Promise<{ plan: Plan; tcl: Interpreter }> {
  const tcl = test.tcl.fork({});
  const plan = new Plan(tcl);
  const commands = { ...buildDirectives(plan, test.harness.target), ...messageDirectives(plan) };
  for (const [name, command] of Object.entries(commands)) tcl.define(name, command);
  tcl.set('tool_flags', test.toolFlags);
  plan.flags = test.defaultFlags;
  plan.decide({ action: test.defaultAction });
  for (const { name, line, argumentText } of findDirectives(source)) {
    try {
      if (!tcl.find(name) && !(await isDirective(test.harness, name))) {
        throw new TclError('unknown dg option');
      }
      await tcl.evaluateBody(`${name} ${line} ${argumentText}`);
    } catch (error) {
      if (error instanceof TclError)
        throw new TclError(`${error.message} for ${name}, line ${line}`);
      if (!(error instanceof Undecidable && plan.isSkipped)) throw error;
    }
  }
  return { plan, tcl };
}

async function jobFor(test: TestCase, plan: Plan): Promise<Job> {
  const { action, compilerEnvironment } = plan;
  const programEnvironment = { ...test.environment, ...plan.programEnvironment };
  const flags = [
    ...test.harness.target.flags,
    ...test.commonFlags,
    ...parseList(`${test.toolFlags} ${plan.flags}`),
  ];
  // Under link-time optimization there is code to scan only where it is asked for.
  if (flags.includes('-flto') && plan.finals.some((line) => /scan-(assembler|rtl)/.test(line))) {
    flags.push('-ffat-lto-objects');
  }
  const links = action === 'link' || action === 'run';
  const others = links
    ? plan.sources.map((path) => posix.join(posix.dirname(test.file), path))
    : [];
  const files = [test.file, ...others];
  const libraries = links
    ? await test.findLibraries?.(files.map((file) => ({ file, flags })))
    : undefined;
  const seconds = Math.min(Math.max(plan.seconds * plan.timeFactor, 1), maximumSeconds);
  return { action, files, flags, libraries, seconds, compilerEnvironment, programEnvironment };
}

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
  const source = await readText(tree, test.file);
  if (source === undefined) throw new Undecidable('the file cannot be read');
  if (test.obstacle !== undefined) throw new Undecidable(test.obstacle);
  const { plan, tcl } = await readPlan(test, source);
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
