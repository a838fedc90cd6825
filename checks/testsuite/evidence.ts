import { join } from 'node:path';
import { onBothSides, type Sides } from '../sides.js';
import { Bench } from './review/bench.js';
import { assignBlame, byVerdict, hasStandIn } from './review/blame.js';
import { commandProblems, runCommands } from './review/commands.js';
import { instructionChanges } from './review/instructions.js';
import { readManifests } from './review/manifests.js';
import { judgeNewTests, withNewTests } from './review/new-tests.js';
import { type NewTest, notRun, type TestReview, type UnjudgedTest } from './review/report.js';
import { chosenVectors, comparesCompilers, type TestRequest } from './review/request.js';
import { type Selection, selectTests } from './review/selection.js';
import { writeSums } from './review/sum-folder.js';
import { traceChanges } from './review/tracing.js';
import { type FinishedCase, runCases, sumOf } from './run.js';
import { sanitizeTests } from './sanitizer/evidence.js';
import { takeShard } from './shard.js';
import { compareSums, type TestComparison } from './sums/comparison.js';
import { addTotals } from './sums/lines.js';

const defaultMaximumFiles = 2000;

/** Runs the tests that the patch adds or edits on the code without the patch. */
async function tryNewTests(
  cases: Sides<readonly FinishedCase[]>,
  { changedTests, changedCode, exercising }: Selection,
  bench: Bench,
  request: TestRequest,
): Promise<NewTest[]> {
  const { changes, trees } = request;
  const added = new Set(
    changes
      .filter(({ status }) => status === 'added' || status === 'copied')
      .map(({ path }) => path),
  );
  const isNew = ({ file }: FinishedCase): boolean => changedTests.has(file);
  if (comparesCompilers(request)) {
    const ofNewTests = { before: cases.before.filter(isNew), after: cases.after.filter(isNew) };
    return judgeNewTests(ofNewTests, added);
  }
  if (changedCode.length === 0) return [];
  const after = cases.after
    .filter(isNew)
    .filter(({ file }) => !hasStandIn(request) || exercising.has(file));
  const scheduler = bench.scheduler(withNewTests(trees, changedTests), 'before');
  const before = await runCases(await scheduler.schedule(filesOf(after)));
  return judgeNewTests({ before, after }, added);
}

function filesOf(cases: readonly FinishedCase[]): string[] {
  return [...new Set(cases.map(({ file }) => file))];
}

function unjudgedTests(cases: readonly FinishedCase[]): UnjudgedTest[] {
  const reasons = cases.flatMap(({ file, limitation }) =>
    limitation === undefined ? [] : [[file, limitation] as const],
  );
  return [...new Map(reasons)].map(([file, reason]) => ({ file, reason }));
}

function combine(own: TestComparison, commanded: TestComparison): TestComparison {
  const sum = (side: 'before' | 'after'): TestComparison['totals']['after'] =>
    addTotals({ ...own.totals[side] }, commanded.totals[side]);
  return {
    changes: byVerdict([...own.changes, ...commanded.changes]),
    totals: { before: sum('before'), after: sum('after') },
    problems: [...own.problems, ...commanded.problems],
  };
}

/** Runs the tests that a patch affects on both of its sides, and tells what changed and why. */
export async function gatherTestEvidence(request: TestRequest): Promise<TestReview> {
  const { project, options, trees, toolchains } = request;
  const { shard, sumFolder } = options;
  const settings = project.settings.tests;
  const manifest = await readManifests(request);
  const bench = await Bench.open(request);
  const { targets } = bench;

  options.onProgress?.({ task: 'Finding the affected tests' });
  const selection = await selectTests(request, bench.scheduler(trees.after, 'after'));
  const affected = takeShard(selection.files, shard);
  const files = affected.slice(0, settings?.maximumFiles ?? defaultMaximumFiles);
  const cases = await bench.run(trees, { files, samples: selection.samples, task: 'Testing' });
  const commands = takeShard([settings?.commands ?? []], shard).flat();
  const commanded = await runCommands(commands, request);
  if (sumFolder !== undefined) {
    await onBothSides(cases, (ofSide, side) =>
      writeSums(join(sumFolder, side), ofSide, commanded[side], targets[side]),
    );
  }
  const fileCount = filesOf([...cases.before, ...cases.after]).length;
  if (fileCount + commands.length === 0) return notRun('the patch affects no test');

  const sums = [sumOf(cases.before, targets.before), sumOf(cases.after, targets.after)] as const;
  const own = assignBlame(compareSums(...sums, { manifest }), cases, request, selection);
  const steps = own.changes.length > 0 ? await request.steps() : new Map<string, never>();
  const changes = await traceChanges(own.changes, cases, steps, bench);
  const others = compareSums(commanded.before.sum, commanded.after.sum, { manifest });
  const problems = [...commandProblems(commanded), ...others.problems];
  // An edited test does other work, so its count says nothing of the code.
  const unedited = cases.after.filter(
    ({ file }) => comparesCompilers(request) || !selection.changedTests.has(file),
  );
  const testsCompiler = files.some((file) => !selection.exercising.has(file));
  const sanitized = await sanitizeTests({ ...selection, files }, bench, manifest, request);
  return {
    ...combine({ ...own, changes: [...changes, ...sanitized.changes] }, { ...others, problems }),
    scope: {
      files: fileCount,
      omittedFiles: affected.length - files.length,
      shard,
      compiler: toolchains.after.name,
      beforeCompiler: comparesCompilers(request) ? toolchains.before.name : undefined,
      runner: toolchains.after.runner,
      vectors:
        toolchains.after.runner === 'simulator' ? chosenVectors(options, project) : undefined,
      commands: commands.map(({ command }) => command),
      isStandIn: (hasStandIn(request) && testsCompiler) || undefined,
    },
    newTests: await tryNewTests(cases, selection, bench, request),
    instructions: instructionChanges({ before: cases.before, after: unedited }),
    unjudged: unjudgedTests(cases.after),
    sanitizer: sanitized.sanitizer,
  };
}
