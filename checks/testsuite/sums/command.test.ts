import { gzipSync } from 'node:zlib';
import test from 'ava';
import { Sandbox } from '../../../fixtures/support/sandbox.js';

function sum(tool: string, ...lines: string[]) {
  const head = `\t\t=== ${tool} tests ===\nRunning target unix\nRunning /src/testsuite/a/a.exp ...\n`;
  return `${head}${lines.join('\n')}\n\t\t=== ${tool} Summary ===\n`;
}

const variants = (outcome: string) =>
  ['-O0', '-O1', '-O2', '-O3 -g', '-Os'].map(
    (level) => `${outcome}: a.c   ${level}  execution test`,
  );

/** `PASS: a.c` and `XFAIL: b.c` on two lines, packed by xz. */
const packed = Buffer.from(
  '/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQAUUEFTUzogYS5jClhGQUlMOiBiLmMKAAAAAEjZrvE4tqZ2AAEtFS8LcW0ftvN9AQAAAAAEWVo=',
  'base64',
);

test('compares build folders by tool, and groups the variants of a test', async (t) => {
  const sandbox = new Sandbox(t);
  sandbox.write({
    'old/gcc/gcc.sum.gz': gzipSync(sum('gcc', ...variants('PASS'), 'FAIL: b.c')),
    'old/ld/ld.sum': sum('ld', 'PASS: strip'),
    'new/gcc/gcc.sum': sum('gcc', ...variants('FAIL'), 'PASS: b.c', 'PASS: c.c'),
    'new/gcc/part1/gcc.sum': sum('gcc', 'PASS: c.c'),
    'new/ld/ld.sum': sum('ld', 'UNRESOLVED: strip', 'ERROR: \x1b[2Jno linker'),
  });
  const { status, stdout } = await sandbox.gnit(['sums', 'old', 'new']);
  t.is(status, 1);
  t.deepEqual(stdout.split('\n'), [
    'Blocked: 6 test regressions, 1 test run problem',
    '',
    'Tests',
    '8 results: 2 PASS (-4), 5 FAIL (+4), 1 UNRESOLVED (+1).',
    '  - error: new ERROR in ld unix: \\x1b[2Jno linker',
    '',
    '6 regressions',
    'gcc unix:',
    '  - PASS -> FAIL: a.c execution test with -O0; -O1; -O2; 2 more',
    'ld unix:',
    '  - PASS -> UNRESOLVED: strip in a/a.exp',
    '',
    '1 improvement',
    'gcc unix:',
    '  - FAIL -> PASS: b.c',
    '',
    '1 new result',
    'gcc unix:',
    '  - absent -> PASS: c.c',
    '',
  ]);
  const same = await sandbox.gnit(['sums', 'new', 'new', '--format', 'markdown']);
  t.is(same.status, 0);
  t.regex(same.stdout, /^# .*Nothing blocks[^]*No result changed/);
});

test('reads xz and UTF-16, and gives JSON', async (t) => {
  const sandbox = new Sandbox(t);
  const after = Buffer.from(`\ufeff${sum('gcc', 'PASS: a.c\r', 'FAIL: b.c\r')}`, 'utf16le');
  sandbox.write({ 'a.sum.xz': packed, 'b.sum': after });
  const { stdout } = await sandbox.gnit(['sums', 'a.sum.xz', 'b.sum', '--format', 'json']);
  const { schemaVersion, tests } = JSON.parse(stdout);
  t.is(schemaVersion, 1);
  t.is(tests.changes.length, 1);
  t.like(tests.changes, [
    { name: 'b.c', variation: 'unix', before: 'XFAIL', after: 'FAIL', verdict: 'regression' },
  ]);
});

test('merges shards, and holds one run against a manifest', async (t) => {
  const sandbox = new Sandbox(t);
  sandbox.write({
    '1.sum': sum('gcc', 'PASS: a.c', 'FAIL: b.c'),
    '2.sum': sum('gcc', 'FAIL: c.c').replaceAll('\n', '\r'),
    'some.xfail': 'FAIL: b.c\n',
    'rest.xfail': 'FAIL: c.c\n',
  });
  await sandbox.gnit(['sums', '--merge', '1.sum', '2.sum', '-o', 'all.sum']);
  t.regex(sandbox.read('all.sum'), /PASS: a.c\nFAIL: b.c\nFAIL: c.c\n[^]*failures\t2\n$/);
  const words = ['sums', 'all.sum', '--manifest', 'some.xfail'];
  const partly = await sandbox.gnit(words);
  t.is(partly.status, 1);
  t.regex(
    partly.stdout,
    /3 results: 1 PASS, 2 FAIL\.\n\n1 regression\n.*\n.*FAIL: c\.c\n\n1 known/,
  );
  t.like(await sandbox.gnit([...words, '--manifest', 'rest.xfail']), { status: 0 });
});

test('a cut file blocks, and what is no sum is refused', async (t) => {
  const sandbox = new Sandbox(t);
  const whole = sum('gcc', 'PASS: a.c', 'PASS: b.c');
  sandbox.write({
    'a.sum': whole,
    'cut.sum': whole.slice(0, whole.indexOf('PASS: b')),
    'cut.xz': packed.subarray(0, 40),
    'folder/notes': 'text\n',
  });
  const cases = [
    ['a.sum cut.sum', 1, /error: cut.sum is truncated/],
    ['--merge a.sum cut.sum', 2, /cut.sum is truncated/],
    ['a.sum cut.xz', 2, /cannot decompress cut.xz/],
    ['a.sum folder', 2, /no .sum file under folder/],
    ['a.sum folder/notes', 2, /is not a DejaGnu .sum file/],
    ['a.sum', 2, /needs the results before and after/],
  ] as const;
  for (const [words, status, message] of cases) {
    const outcome = await sandbox.gnit(['sums', ...words.split(' ')]);
    t.is(outcome.status, status, words);
    t.regex(outcome.stdout + outcome.stderr, message);
  }
});

test('a name is the same in Latin-1, and a manifest may end its lines with CR', async (t) => {
  const sandbox = new Sandbox(t);
  sandbox.write({
    'old.sum': sum('gcc', 'PASS: zoë.c'),
    'new.sum': Buffer.from(sum('gcc', 'FAIL: zoë.c'), 'latin1'),
    known: '# Known.\rFAIL: zoë.c\r',
  });
  t.regex((await sandbox.gnit(['sums', 'old.sum', 'new.sum'])).stdout, /PASS -> FAIL: zoë\.c/);
  t.like(await sandbox.gnit(['sums', 'old.sum', 'new.sum', '--manifest', 'known']), { status: 0 });
});
