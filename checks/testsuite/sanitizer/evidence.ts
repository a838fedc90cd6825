import { uniqueBy } from '../../groups.js';
import { configuredSeverity } from '../../settings/rules.js';
import type { Bench } from '../review/bench.js';
import type { TracedChange, UnjudgedTest } from '../review/report.js';
import { chosenSanitizer, type TestRequest } from '../review/request.js';
import type { Selection } from '../review/selection.js';
import type { Manifest } from '../sums/manifest.js';
import { splitVariant } from '../sums/names.js';
import type { Fault } from './comparison.js';
import { ruleOf } from './findings.js';
import { inVerdictOrder, type SanitizerReview } from './report.js';
import { type InstrumentedRun, instrumentationFlags } from './runs.js';
import { type TracedFault, Trials } from './trials.js';

interface SanitizerEvidence {
  readonly sanitizer?: SanitizerReview;
  /** The regressions and improvements among its errors, as results of their tests. */
  readonly changes: readonly TracedChange[];
}

/** Without a line, so that a manifest can list it while the code moves. */
function resultName({ run, error }: Fault): string {
  return `${run.name} ${error.kind} in ${error.function ?? error.file}`;
}

function excused(fault: TracedFault, manifest: Manifest): TracedFault {
  const { tool } = fault.run.test.harness;
  const name = resultName(fault);
  const isListed = manifest.expects(tool, 'FAIL', name) || manifest.isFlaky(tool, name);
  return isListed && fault.verdict !== 'improvement' ? { ...fault, verdict: 'known' } : fault;
}

function changeOf(fault: TracedFault, flag: string, { project }: TestRequest): TracedChange[] {
  const { verdict, error, cause, run } = fault;
  const blocks = (configuredSeverity(project.settings, ruleOf(error).id) ?? 'error') === 'error';
  if (verdict !== 'improvement' && !(verdict === 'regression' && blocks)) return [];
  const { exp, harness } = run.test;
  const name = resultName(fault);
  const [before, after] =
    verdict === 'regression' ? (['PASS', 'FAIL'] as const) : (['FAIL', 'PASS'] as const);
  const variation = `${harness.target.variation}/${flag}`;
  const names = { name, variation, tool: harness.tool, exp, ...splitVariant(name) };
  return [{ ...names, before, after, verdict, causedBy: cause && [cause.patch] }];
}

function unjudgedRuns(runs: readonly InstrumentedRun[]): UnjudgedTest[] {
  const silent = runs.filter(({ status, errors }) => status !== 'passed' && errors.length === 0);
  const all = silent.map(({ test, status, reason, complaint }) => {
    const ending = status === 'failed' ? `the program ${reason}` : reason;
    return { file: test.file, reason: complaint ? `${ending} (${complaint})` : ending };
  });
  return uniqueBy(all, ({ file }) => file);
}

/** Under `--sanitize`, runs the selected tests once more on both sides, instrumented. */
export async function sanitizeTests(
  selection: Selection,
  bench: Bench,
  manifest: Manifest,
  request: TestRequest,
): Promise<SanitizerEvidence> {
  const name = chosenSanitizer(request.options, request.project);
  if (!name) return { changes: [] };
  const flags = instrumentationFlags(name);
  const trials = new Trials(bench.instrumented(flags), selection, request);
  const { runs, faults } = await trials.compare(request.trees, selection.files, 'Sanitizing');
  const all = [...(await trials.trace(faults)), ...(await trials.curedUnderNewTests(faults))];
  const judged = inVerdictOrder(all.map((fault) => excused(fault, manifest)));
  const sanitizer = {
    name,
    flags,
    programs: runs.filter(({ status }) => status !== 'not-run').length,
    errors: judged.map(({ verdict, error, cause }) => ({ verdict, ...error, cause })),
    unjudged: unjudgedRuns(runs),
  };
  return { sanitizer, changes: judged.flatMap((fault) => changeOf(fault, flags[0], request)) };
}
