import { existsSync } from 'node:fs';
import test from 'ava';
import { resultLines } from '../../fixtures/support/dejagnu.js';
import { type Files, Sandbox } from '../../fixtures/support/sandbox.js';
import { installedPath } from '../installation.js';
import type { PatchSample } from '../rule.js';
import { passesWithoutFix } from './review/new-tests.js';

const program = (condition: string) =>
  `int half (int), sum (int);\nint main (void) { return !(${condition}); }\n`;

const project = {
  'half.c': 'int half (int n) { return n >> 1; }\n',
  'sum.c': 'int sum (int n) { volatile int s = 0; while (n) s += n--; return s; }\n',
  'limit.h': '#define LIMIT 1234\n',
  'tests/sum.c': program('sum (100) == 5050'),
  'tests/limit.c':
    '#include "limit.h"\nint n = LIMIT; /* { dg-final { scan-assembler 1234 } } */\n',
};
const fix = { 'half.c': 'int half (int n) { return n / 2; }\n' };
const regression = { 'limit.h': '#define LIMIT 5\n' };

async function review(sandbox: Sandbox, ...words: string[]) {
  const command = ['review', '--only=tests', '--format=json', ...words];
  const { status, stdout, stderr } = await sandbox.gnit(command);
  if (stdout === '') throw new Error(stderr);
  const { tests, patches } = JSON.parse(stdout);
  const changes: string[] = tests.changes.map(
    (change: Record<string, string>) => `${change.verdict} ${change.after}: ${change.name}`,
  );
  return { status, tests, patches, changes };
}

async function patched(t: Parameters<typeof Sandbox.repository>[0], patch: Files, more?: Files) {
  const sandbox = await Sandbox.repository(t, { ...project, ...more });
  await sandbox.commit('Patch', patch);
  return sandbox;
}

test('a test that includes a changed header regresses, and the sums say so', async (t) => {
  const sandbox = await patched(t, regression);
  const { status, changes, tests } = await review(sandbox, '--sum-folder=sums');
  t.deepEqual(changes, ['regression FAIL: tests/limit.c scan-assembler 1234']);
  t.like(tests.scope, { files: 1, compiler: 'embedded', runner: 'simulator' });
  t.is(status, 1);
  t.is(
    resultLines(sandbox.read('sums/before/gcc.sum'))[1],
    'PASS: tests/limit.c scan-assembler 1234',
  );
  t.is(
    resultLines(sandbox.read('sums/after/gcc.log'))[1],
    'FAIL: tests/limit.c scan-assembler 1234',
  );
});

test('a patch that no test depends on runs none', async (t) => {
  const { status, tests } = await review(await patched(t, { README: 'Words.\n' }));
  t.like({ status, ...tests }, { status: 0, reason: 'the patch affects no test' });
});

test('each new test also runs on the old code', async (t) => {
  const sandbox = await patched(t, {
    ...fix,
    'fresh.h': '#define FRESH 1\n',
    'tests/fresh.c': `#include "fresh.h"\n${program('FRESH')}`,
    'tests/negative.c': program('half (-3) == -1'),
    'tests/positive.c': program('half (3) == 1'),
    'tests/sum.c': program('sum (half (-3) + 2) == 1'),
  });
  const { status, tests, patches } = await review(sandbox);
  t.like(tests.newTests, [
    { file: 'tests/fresh.c', status: 'added', verdict: 'fails-before' },
    {
      file: 'tests/negative.c',
      verdict: 'fails-before',
      reason: 'FAIL: tests/negative.c execution test',
    },
    { file: 'tests/positive.c', verdict: 'passes-before' },
    { file: 'tests/sum.c', status: 'edited', verdict: 'fails-before' },
  ]);
  t.like(patches[0].findings, [{ rule: 'testsuite/passes-without-fix', file: 'tests/positive.c' }]);
  t.is(status, 0);
  const { stdout } = await sandbox.gnit(['review']);
  t.regex(
    stdout,
    /tests\/negative.c: fails before, passes after\n.*positive.c: passes without the fix/,
  );
});

test("the rule's examples are judged as they say", async (t) => {
  const rulesFor = async ({ before, after }: PatchSample) => {
    const sandbox = await Sandbox.repository(t, before);
    await sandbox.commit('Patch', after);
    return (await review(sandbox)).patches[0].findings.map(({ rule }: { rule: string }) => rule);
  };
  const [{ wrong, right }] = passesWithoutFix.examples;
  t.deepEqual(await rulesFor(wrong as PatchSample), [passesWithoutFix.id]);
  t.deepEqual(await rulesFor(right as PatchSample), []);
});

test('a patch of tests alone gets no warning, and a deleted or renamed test blocks nothing', async (t) => {
  const failing = `/* It has failed for long. */\n${program('0')}`;
  const patch = {
    'tests/positive.c': program('half (3) == 1'),
    'tests/limit.c': null,
    'tests/old/failing.c': null,
    'tests/failing.c': failing,
  };
  const { status, patches, changes } = await review(
    await patched(t, patch, { 'tests/old/failing.c': failing }),
  );
  t.deepEqual([status, patches[0].findings], [0, []]);
  t.true(changes.includes('removed null: tests/limit.c scan-assembler 1234'));
  t.true(changes.includes('known FAIL: tests/failing.c execution test'));
});

test('executed instructions are reported where they moved', async (t) => {
  const sandbox = await patched(t, { 'sum.c': 'int sum (int n) { return n * (n + 1) / 2; }\n' });
  const { tests, changes } = await review(sandbox);
  t.deepEqual(changes, []);
  t.like(tests.instructions, [{ name: 'tests/sum.c', functions: [{ name: 'sum' }] }]);
  t.true(tests.instructions[0].before > 300 && tests.instructions[0].after < 50);
  t.regex(
    (await sandbox.gnit(['review'])).stdout,
    /Executed instructions\n.*\n.*tests\/sum.c.* sum -/,
  );
});

test('in a series each change names its patch, and shards share out the tests', async (t) => {
  const sandbox = await Sandbox.repository(t, project);
  const first = await sandbox.commit('Lower the limit', regression);
  await sandbox.commit('Round toward zero', fix);
  const third = await sandbox.commit('Break the sum', {
    'sum.c': 'int sum (int n) { return n; }\n',
  });
  const whole = await review(sandbox, 'HEAD~3..');
  t.like(whole.tests.changes, [{ causedBy: [first] }, { causedBy: [third] }]);
  const shards = await Promise.all(
    ['1/2', '2/2'].map((one) => review(sandbox, 'HEAD~3..', `--shard=${one}`)),
  );
  t.deepEqual(
    shards.map(({ changes }) => changes.length),
    [1, 1],
  );
  t.deepEqual(shards.flatMap(({ changes }) => changes).sort(), whole.changes.toSorted());
});

test('a lack of the set-up or of gnit is not blamed on the patch', async (t) => {
  const sandbox = await patched(t, {
    'tests/foreign.c': `#include <foreign/library.h>\n${program('1')}`,
    'tests/sum.c': `/* { dg-do run } */\n/* { dg-options "-fopenmp" } */\n${program('1')}`,
  });
  const { status, tests } = await review(sandbox);
  t.like(tests.unjudged, [{ file: 'tests/foreign.c' }, { file: 'tests/sum.c' }]);
  t.is(status, 0);
  await sandbox.commit('Drop a header', { 'limit.h': null });
  t.is((await review(sandbox)).status, 1);
});

test("a GCC patch's tests do not block when its compiler was not built", async (t) => {
  const sandbox = await patched(t, {
    'gcc/warn.cc': 'int warns = 1;\n',
    'gcc/testsuite/gcc.dg/warn.c': 'int x; /* { dg-warning "a new warning" } */\n',
  });
  const { status, changes, tests } = await review(sandbox, '--profile=gcc');
  t.true(changes.includes('new FAIL: gcc.dg/warn.c  (test for warnings, line 1)'));
  t.deepEqual([status, tests.scope.isStandIn, tests.newTests], [0, true, []]);
});

test('manifests excuse known failures, and include nothing from outside the tree', async (t) => {
  const known = 'FAIL: tests/limit.c scan-assembler 1234\n';
  const settings = { '.gnit.json': '{ "tests": { "manifests": ["all.xfail"] } }', 'all.xfail': '' };
  const sandbox = await patched(t, regression, settings);
  sandbox.write({ 'mine.xfail': known });
  t.is((await review(sandbox, '--manifest=mine.xfail')).status, 0);
  await sandbox.commit('Admit it', { 'all.xfail': '@include mine.xfail\n' });
  t.like(await review(sandbox, 'HEAD~2..'), {
    status: 0,
    tests: { changes: [{ verdict: 'known' }] },
  });
  await sandbox.commit('Reach out', { 'all.xfail': `@include ${sandbox.path('mine.xfail')}\n` });
  await t.throwsAsync(review(sandbox), { message: /all.xfail includes a file outside the tree/ });
});

test('two compilers go through all the tests', async (t) => {
  const sandbox = await patched(t, { README: 'Words.\n' });
  const cc = `${process.execPath} ${installedPath('dist/gnit.js')} cc`;
  const { changes, tests } = await review(sandbox, '--after-cc', `${cc} -Dwhile=if`);
  t.deepEqual(changes, ['regression FAIL: tests/sum.c execution test']);
  t.like(tests.scope, { files: 2, beforeCompiler: 'embedded', runner: 'simulator' });
});

const suiteScript = `
  const fs = require('node:fs');
  const outcome = fs.readFileSync('limit.h', 'utf8').includes('1234') ? 'PASS' : 'FAIL';
  const lines = ['=== own tests ===', outcome + ': ' + process.cwd() + '/limit', '=== own Summary ==='];
  fs.writeFileSync('own.sum', lines.join('\\n') + '\\n');`;

test("the base's commands run in a copy of each side", async (t) => {
  const sandbox = await patched(t, regression, {
    '.gnit.json': JSON.stringify({
      tests: { folders: [], commands: [{ command: 'node suite.cjs' }] },
    }),
    'suite.cjs': suiteScript,
    'baseline.sum': '=== old tests ===\nPASS: stale\n',
  });
  const { status, tests } = await review(sandbox, '--sum-folder=sums');
  t.like(tests, {
    changes: [{ tool: 'own', verdict: 'regression' }],
    totals: { after: { FAIL: 1 } },
  });
  t.deepEqual([status, tests.problems, existsSync(sandbox.path('own.sum'))], [1, [], false]);
  t.regex(sandbox.read('sums/after/own.sum'), /^FAIL: .*limit$/m);

  await sandbox.commit('Break the suite', { 'suite.cjs': 'process.exit(3);' });
  const broken = await review(sandbox);
  t.regex(broken.tests.problems[0].message, /no results after the patch: .*exited with status 3/);
  t.is(broken.status, 1);
});

test('a patch cannot bring a command or a runner of its own', async (t) => {
  const sandbox = await Sandbox.repository(t, project);
  const command = `git init ${sandbox.path('touched')}`;
  const settings = { tests: { commands: [{ command }], runner: command } };
  await sandbox.commit('Patch', { ...fix, '.gnit.json': JSON.stringify(settings) });
  t.like((await review(sandbox)).tests.scope, { runner: 'simulator' });
  t.false(existsSync(sandbox.path('touched')));
});

test("the simulator's vector unit comes from the settings and the options", async (t) => {
  const lastByte = (policy: string) => `int half (int n) {
    asm ("vsetivli zero, 1, e8, m1, ${policy}, ma; vmv.v.i v1, 0; vslidedown.vi v2, v1, 15;"
         "vmv.x.s %0, v2" : "=r" (n));
    return n;
  }`;
  const sandbox = await patched(
    t,
    { 'half.c': lastByte('ta') },
    {
      'half.c': lastByte('tu'),
      'tests/tail.c': program('half (1) == 0'),
      '.gnit.json': '{ "tests": { "vectors": { "vectorLength": 256 } } }',
    },
  );
  const flags = '--cflags=-march=rv64gcv';
  t.deepEqual((await review(sandbox, flags)).changes, []);
  const { changes, tests } = await review(sandbox, flags, '--agnostic-ones');
  t.deepEqual(changes, ['regression FAIL: tests/tail.c execution test']);
  t.deepEqual(tests.scope.vectors, { vectorLength: 256, agnosticOnes: true });
  await t.throwsAsync(review(sandbox, '--target=aarch64', '--vlen=256'), {
    message: /are for the simulator/,
  });
});
