import test from 'ava';
import fc from 'fast-check';
import { Sandbox } from '../../../fixtures/support/sandbox.js';
import { blocks, compareSums } from './comparison.js';
import { formatSum } from './format.js';
import { Manifest } from './manifest.js';
import { parseSum } from './parse.js';
import { outcomes } from './result.js';

function sum(lines: string[], tool = 'gcc') {
  const head = [`\t\t=== ${tool} tests ===`, 'Running target unix', 'Running a/a.exp ...'];
  return parseSum([...head, ...lines, `\t\t=== ${tool} Summary ===`].join('\n'), 'x.sum');
}

function changes(before: string[], after: string[], tool?: string) {
  return compareSums(sum(before, tool), sum(after, tool)).changes.map(
    (change) => `${change.verdict} ${change.before} ${change.after} ${change.name}`,
  );
}

test('every transition has its verdict', (t) => {
  const expected = [
    'regression PASS FAIL',
    'regression XFAIL FAIL',
    'regression KFAIL FAIL',
    'regression PASS UNRESOLVED',
    'regression PASS UNSUPPORTED',
    'regression UNSUPPORTED FAIL',
    'regression null FAIL',
    'improvement FAIL PASS',
    'improvement XFAIL XPASS',
    'improvement UNSUPPORTED PASS',
    'known FAIL XFAIL',
    'known FAIL UNRESOLVED',
    'new null PASS',
    'removed PASS null',
    'removed FAIL UNSUPPORTED',
  ];
  for (const row of expected) {
    const [, before, after] = row.split(' ');
    t.deepEqual(changes([`${before}: a.c`], [`${after}: a.c`]), [`${row} a.c`]);
  }
});

test('a repeated name changes once for each result that changed', (t) => {
  t.deepEqual(changes(['PASS: a', 'FAIL: a', 'PASS: a'], ['FAIL: a', 'PASS: a', 'FAIL: a']), [
    'regression PASS FAIL a',
  ]);
  t.deepEqual(changes(['PASS: a', 'PASS: a'], ['PASS: a']), ['removed PASS null a']);
});

test('tests pair across moved lines, even onto a neighbor’s number', (t) => {
  const at = (outcome: string, line: number) => `${outcome}: a.c  (test for errors, line ${line})`;
  const before = [at('PASS', 9), at('FAIL', 10), at('PASS', 11)];
  t.deepEqual(changes(before, [at('PASS', 10), at('FAIL', 11), at('PASS', 12)]), []);
  const { changes: found } = compareSums(
    sum(before),
    sum([at('FAIL', 10), at('PASS', 11), at('PASS', 12)]),
  );
  t.like(found, [
    { verdict: 'regression', previousName: 'a.c  (test for errors, line 9)' },
    { verdict: 'improvement', name: 'a.c  (test for errors, line 11)' },
  ]);
  t.deepEqual(changes(before, [...before.slice(1), at('FAIL', 9), at('PASS', 30)]), [
    'regression PASS FAIL a.c  (test for errors, line 9)',
    'new null PASS a.c  (test for errors, line 30)',
  ]);
});

test('numbers that are not lines tell tests apart', (t) => {
  t.deepEqual(changes(['FAIL: pr1.c -O1'], ['FAIL: pr1.c -O2']), [
    'regression null FAIL pr1.c -O2',
    'removed FAIL null pr1.c -O1',
  ]);
});

test('the source folder and GDB’s remarks are no part of a name', (t) => {
  t.deepEqual(changes(['FAIL: /old/testsuite/a.go run'], ['FAIL: /b/new/testsuite/a.go run']), []);
  const after = ['FAIL: a.exp: step (timeout)', 'DUPLICATE: a.exp: step'];
  t.deepEqual(changes(['PASS: a.exp: step'], after, 'gdb'), [
    'regression PASS FAIL a.exp: step (timeout)',
  ]);
});

test('equal names under different drivers stay apart, as in binutils', (t) => {
  const results = (first: string, second: string) => [
    `${first}: strip`,
    'Running /src/ld/testsuite/b/b.exp ...',
    `${second}: strip`,
  ];
  t.like(compareSums(sum(results('PASS', 'FAIL')), sum(results('FAIL', 'PASS'))).changes, [
    { verdict: 'regression', exp: 'a/a.exp' },
    { verdict: 'improvement', exp: 'b/b.exp' },
  ]);
});

test('torture variants share their test', (t) => {
  const after = ['FAIL: a.c   -O3 --param n=1 -g  execution test', 'FAIL: b.c execution,  -O1 '];
  t.like(compareSums(sum([]), sum(after)).changes, [
    { test: 'a.c execution test', options: '-O3 --param n=1 -g' },
    { test: 'b.c execution', options: '-O1' },
  ]);
});

test('a new ERROR, a vanished driver and a vanished variation block', (t) => {
  const base = ['PASS: a', 'ERROR: old trouble at line 3'];
  const cases = [
    [base, ['PASS: a', 'ERROR: old trouble at line 4'], []],
    [base, [...base, 'ERROR: tcl error sourcing b.exp'], ['error']],
    [[...base, 'Running b/b.exp ...', 'PASS: b'], base, ['vanished']],
    [[...base, 'Running b/b.exp ...', 'PASS: b'], [...base, 'PASS: b'], []],
    [[...base, 'Running target unix/-m32', 'PASS: a'], base, ['vanished']],
  ];
  for (const [before, after, kinds] of cases) {
    const comparison = compareSums(sum(before), sum(after));
    t.deepEqual(
      comparison.problems.map((problem) => problem.kind),
      kinds,
    );
    t.is(blocks(comparison), kinds.length > 0);
  }
});

test('a manifest excuses known and flaky failures until they expire', (t) => {
  const sandbox = new Sandbox(t);
  sandbox.write({
    'common.xfail': 'FAIL: a.c -O2 run\nFAIL: b.c\n',
    'target.xfail': [
      '# Ours.',
      '@include common.xfail',
      '@remove FAIL: b.c',
      'flaky | UNRESOLVED: c.c',
      'expire=20240505 | FAIL: d.c',
      'expire=20240506 | FAIL: e.c',
      '\t\t=== g++ tests ===',
      'FAIL: f.c',
    ].join('\r\n'),
    'loop.xfail': '@include loop.xfail',
    'bad.xfail': '\nexpire=soon | FAIL: a',
  });
  const manifest = new Manifest([sandbox.path('target.xfail')], new Date('2024-05-06T12:00Z'));
  const failures = ['a.c   -O2  run', 'b.c', 'c.c', 'd.c', 'e.c', 'f.c'].map((n) => `FAIL: ${n}`);
  const { changes: found } = compareSums(sum([]), sum(failures), { manifest });
  t.deepEqual(
    found.filter((change) => change.verdict === 'regression').map((change) => change.name),
    ['b.c', 'd.c', 'f.c'],
  );
  t.throws(() => new Manifest([sandbox.path('loop.xfail')]), { message: /includes itself/ });
  t.throws(() => new Manifest([sandbox.path('bad.xfail')]), { message: /bad.xfail:2: .*'soon'/ });
});

test('a sum, written in any order and read again, equals itself', (t) => {
  const result = fc.record({
    outcome: fc.constantFrom(...outcomes),
    name: fc.stringMatching(/^[ab]\.c( -O[12])?( line [1-4])?$/),
  });
  const property = fc.property(fc.array(result, { minLength: 1 }), (results) => {
    const of = (list: typeof results) => ({
      runs: [{ tool: 'gcc', variation: 'unix', suites: [{ exp: 'a/a.exp', results: list }] }],
    });
    const written = parseSum(formatSum(of(results.toReversed())), 'x.sum');
    const { changes: found, problems, totals } = compareSums(of(results), written);
    t.deepEqual([found, problems, totals.after], [[], [], totals.before]);
  });
  fc.assert(property, { seed: 1 });
});
