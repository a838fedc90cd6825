import type {
  InstructionChange,
  NewTest,
  TestReview,
  TestScope,
  TracedChange,
  UnjudgedTest,
} from '../../../checks/testsuite/review/report.js';
import { groupBy } from '../../../checks/groups.js';
import { abridged, type Block, code, heading, paragraph, toned } from '../document.js';
import type { Phrase, ReportOptions } from '../document.js';
import { compilerName, counted, difference, number, shortId, signed } from '../words.js';
import { sanitizerBlocks } from './sanitizer.js';

const rowsShown = 5;
const functionsShown = 2;

function list(title: string, items: readonly Phrase[], options: ReportOptions): Block[] {
  return abridged(items, rowsShown, options, (shown) => [
    heading(3, title),
    { kind: 'list', items: shown },
  ]);
}

function vectorsNote({ vectors = {} }: TestScope): string {
  const choices = [
    vectors.vectorLength && `vectors of ${number(vectors.vectorLength)} bits`,
    vectors.agnosticOnes && 'ones in agnostic elements',
    vectors.halvesLength && 'vl halved',
  ].filter(Boolean);
  return choices.length > 0 ? ` (${choices.join(', ')})` : '';
}

function scopeBlocks(scope: TestScope): Block[] {
  const { files, omittedFiles, shard, compiler, beforeCompiler, runner, commands } = scope;
  const compilers = [beforeCompiler, compiler]
    .filter((name) => name !== undefined)
    .map(compilerName);
  const runners = new Map([
    ['simulator', `run in the simulator${vectorsNote(scope)}`],
    ['native', 'run on this machine'],
    [undefined, 'not run without --runner'],
  ]);
  const howRun = (by?: string): string => runners.get(by) ?? `run by ${by}`;
  const programs = scope.targets?.map(
    (target) => `${target.triple} programs ${howRun(target.runner)}`,
  );
  const sentences = [
    files > 0 &&
      `${counted(files, 'test file')}, built by ${compilers.join(' and by ')}; ` +
        `${programs?.join('; ') ?? `programs ${howRun(runner)}`}.`,
    commands.length > 0 && `Commands: ${commands.join('; ')}.`,
    shard && `This is shard ${shard.index} of ${shard.count}.`,
  ];
  const cautions = [
    omittedFiles > 0 &&
      `${counted(omittedFiles, 'more file')} did not run: tests.maximumFiles raises the limit.`,
    scope.isStandIn &&
      files > 0 &&
      'That compiler was not built from the patch: pass --before-cc and --after-cc to test it.',
  ];
  return [
    paragraph(toned('quiet', sentences.filter(Boolean).join(' '))),
    ...cautions.flatMap((text) => (text ? paragraph(toned('caution', text)) : [])),
  ];
}

function newTestItem({ file, verdict, reason }: NewTest): Phrase {
  const outcome = {
    'fails-before': toned('good', 'fails before, passes after'),
    'passes-before': toned('caution', 'passes without the fix'),
    'fails-after': toned('bad', 'fails with the patch'),
    'not-judged': toned('quiet', `not judged: ${reason}`),
  }[verdict];
  return [code(file), ': ', outcome];
}

function causeItems(changes: readonly TracedChange[]): Phrase[] {
  const traced = changes.filter(
    ({ verdict, causedBy }) => causedBy?.length && ['regression', 'improvement'].includes(verdict),
  );
  const byCause = groupBy(traced, ({ verdict, causedBy = [] }) => [verdict, ...causedBy].join());
  return [...byCause.values()].map((group) => {
    const [{ verdict, causedBy = [], name }] = group;
    const patches = code(causedBy.map(shortId).join(', '));
    const count = counted(group.length, verdict);
    return [patches, `: ${count}${group.length > 1 ? ', such as ' : ', '}`, code(name)];
  });
}

function instructionBlocks(changes: readonly InstructionChange[], options: ReportOptions): Block[] {
  const columns = [
    { title: 'Test' },
    ...['Before', 'After', 'Change'].map((title) => ({ title, numeric: true })),
    { title: 'Mostly in' },
  ];
  const rows = changes.map(({ name, before, after, functions }) => [
    code(name),
    number(before),
    number(after),
    toned(after > before ? 'caution' : 'good', difference(before, after)),
    functions
      .slice(0, functionsShown)
      .map((one) => `${one.name} ${signed(one.after - one.before)}`)
      .join(', '),
  ]);
  return abridged(rows, rowsShown, options, (shown) => [
    heading(3, 'Executed instructions'),
    { kind: 'table', columns, rows: shown },
  ]);
}

function unjudgedItems(tests: readonly UnjudgedTest[]): Phrase[] {
  return [...groupBy(tests, ({ reason }) => reason)]
    .sort(([, left], [, right]) => right.length - left.length)
    .map(([reason, [{ file }, ...others]]) => [
      code(file),
      others.length > 0 ? ` and ${number(others.length)} more: ${reason}` : `: ${reason}`,
    ]);
}

/** What a review knows of its tests beyond the comparison of their sums. */
export function testEvidenceSection(tests: TestReview, options: ReportOptions): Block[] {
  const { scope, changes, newTests = [], instructions = [], unjudged = [], sanitizer } = tests;
  if (!scope) return [];
  const unsanitized = sanitizer?.unjudged ?? [];
  const lacking = (all: readonly UnjudgedTest[], what: string): Block[] =>
    list(`${counted(all.length, 'test')} ${what}`, unjudgedItems(all), options);
  return [
    ...scopeBlocks(scope),
    ...(sanitizer ? sanitizerBlocks(sanitizer, options) : []),
    ...lacking(unsanitized, 'not sanitized to the end'),
    ...list('Caused by', causeItems(changes), options),
    ...list('New tests on the old code', newTests.map(newTestItem), options),
    ...instructionBlocks(instructions, options),
    ...lacking(unjudged, 'not judged in full'),
  ];
}
