import type { Finding } from '../../finding.js';
import type { Tree } from '../../patch/tree.js';
import type { RuleInfo } from '../../rule.js';
import type { Sides } from '../../sides.js';
import type { FinishedCase } from '../run.js';
import { groupBy } from '../../groups.js';
import type { Outcome } from '../sums/result.js';
import type { NewTest } from './report.js';

const library = 'int half (int n) { return n >> 1; }\n';
const fixed = 'int half (int n) { return n / 2; }\n';
const testOf = (check: string): string =>
  `int half (int);\nint main (void) { return !(${check}); }\n`;

export const passesWithoutFix: RuleInfo = {
  id: 'testsuite/passes-without-fix',
  severity: 'warning',
  summary: 'A test that comes with a fix fails without that fix.',
  why:
    'Otherwise it would not notice if the bug came back. Only `gnit review` reports this: it runs ' +
    'each new test on the old code. A patch that changes nothing but tests is left alone.',
  source: { document: 'Contributing to GCC', section: 'Testing Patches' },
  profiles: ['gcc', 'gnu', 'plain'],
  examples: [
    {
      wrong: {
        before: { 'half.c': library },
        after: { 'half.c': fixed, 'tests/half.c': testOf('half (3) == 1') },
      },
      right: {
        before: { 'half.c': library },
        after: { 'half.c': fixed, 'tests/half.c': testOf('half (-3) == -1') },
      },
    },
  ],
};

/** The code without the patch, and the tests with it. */
export function withNewTests({ before, after }: Sides<Tree>, tests: ReadonlySet<string>): Tree {
  const owner = (path: string): Tree => (tests.has(path) ? after : before);
  return {
    has: (path) => owner(path).has(path),
    read: (path) => owner(path).read(path),
    // A name too many does no harm: reading it finds nothing.
    list: async (folder) => [
      ...new Set([...(await before.list(folder)), ...(await after.list(folder))]),
    ],
    paths: async () => new Set([...(await before.paths()), ...tests]),
  };
}

function firstLine(cases: readonly FinishedCase[], ...outcomes: Outcome[]): string | undefined {
  const results = cases.flatMap((one) => one.results);
  const found = results.find(({ outcome }) => outcomes.includes(outcome));
  return found && `${found.outcome}: ${found.name}`;
}

function limitationOf(cases: readonly FinishedCase[]): string | undefined {
  return cases.find(({ limitation }) => limitation)?.limitation;
}

function judge({ before, after }: Sides<FinishedCase[]>): Pick<NewTest, 'verdict' | 'reason'> {
  const sound = after.filter(({ doubt }) => !doubt);
  const failure = firstLine(sound, 'FAIL', 'UNRESOLVED');
  if (failure) return { verdict: 'fails-after', reason: failure };
  if (sound.length < after.length || !firstLine(after, 'PASS')) {
    return { verdict: 'not-judged', reason: limitationOf(after) ?? 'it is not for this target' };
  }
  // A header that only the patch brings is a true failure; a crash of the compiler is not.
  const cause = firstLine(
    before.filter(({ doubt }) => doubt !== 'crashed'),
    'FAIL',
    'UNRESOLVED',
  );
  if (cause) return { verdict: 'fails-before', reason: cause };
  const reason =
    limitationOf([...after, ...before]) ??
    (firstLine(after, 'XFAIL') && 'it is marked as failing') ??
    (firstLine(before, 'PASS') ? undefined : 'it does not run without the patch');
  return { verdict: reason === undefined ? 'passes-before' : 'not-judged', reason };
}

/** `cases` are those of the new tests, on the old code and on the new. */
export function judgeNewTests(
  cases: Sides<readonly FinishedCase[]>,
  added: ReadonlySet<string>,
): NewTest[] {
  const old = groupBy(cases.before, ({ file }) => file);
  return [...groupBy(cases.after, ({ file }) => file)].flatMap(([file, after]): NewTest[] => {
    const verdict = judge({ before: old.get(file) ?? [], after });
    if (added.has(file)) return [{ file, status: 'added', ...verdict }];
    // A test is edited for many reasons, so only one that proves the fix is worth a line.
    return verdict.verdict === 'fails-before' ? [{ file, status: 'edited', ...verdict }] : [];
  });
}

export function newTestFindings(tests: readonly NewTest[]): Finding[] {
  const { id: rule, severity } = passesWithoutFix;
  const message = 'this new test passes without the fix';
  return tests
    .filter(({ verdict }) => verdict === 'passes-before')
    .map(({ file }) => ({ rule, severity, message, file, line: 1, column: 1 }));
}
