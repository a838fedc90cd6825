// The built entry points, by the names that users import.
import test from 'ava';
import * as checks from 'gnit/checks';
import * as codegen from 'gnit/codegen-core';
import { gccTree, unit } from '../fixtures/support/changelog.js';
import { Sandbox } from '../fixtures/support/sandbox.js';

test('the libraries export what is promised, and no more', (t) => {
  t.is(
    Object.keys(checks).join(),
    'InputError,compareTestSums,listRules,mergeReviews,parseReview,review',
  );
  t.is(Object.keys(codegen).join(), 'compile,formatDiagnostic,formatRemark,simulate');
});

test("a review is the command's, and comes back from its JSON", async (t) => {
  const sandbox = await Sandbox.repository(t, gccTree);
  await sandbox.commit('No entry', { 'gcc/expr.cc': unit('expand', 1) });
  const review = await checks.review([], { cwd: sandbox.root, only: ['conventions', 'changelog'] });
  const { stdout } = await sandbox.gnit(['check', '--format=json']);
  t.deepEqual(JSON.parse(JSON.stringify(review)), JSON.parse(stdout));
  t.deepEqual(checks.mergeReviews([checks.parseReview(stdout)]), JSON.parse(stdout));
  const { rule } = review.patches[0].findings[0];
  t.like(
    checks.listRules().find(({ id }) => id === rule),
    { severity: 'error' },
  );
});

test('a bad request is an InputError', async (t) => {
  const { root: cwd } = await Sandbox.repository(t, gccTree);
  for (const request of [
    { only: ['style'] },
    { profile: 'llvm' },
    { shard: { index: 0, count: 2 } },
    { only: ['changelog'], expectNoChange: true },
  ]) {
    await t.throwsAsync(checks.review([], { cwd, ...request }), { instanceOf: checks.InputError });
  }
});

test('sums are compared', async (t) => {
  const sandbox = new Sandbox(t);
  sandbox.write({ 'old.sum': 'PASS: a.c\n', 'new.sum': 'FAIL: a.c\n' });
  const { changes } = await checks.compareTestSums(
    sandbox.path('old.sum'),
    sandbox.path('new.sum'),
  );
  t.like(changes, [{ name: 'a.c', verdict: 'regression' }]);
});

test('C compiles with the built-in headers and runs', (t) => {
  const source = '#include <stdlib.h>\n#include "n.h"\nint main (void) { exit (N); }\n';
  const readFile = (path) => (path === 'lib/n.h' ? '#define N 3' : undefined);
  const { output } = codegen.compile(source, { file: './lib/a.c', readFile });
  t.like(codegen.simulate({ units: [{ name: 'a.s', text: output }] }).ending, { status: 3 });
  const { status, diagnostics } = codegen.compile(source);
  t.is(status, 'missing-file');
  t.regex(codegen.formatDiagnostic(diagnostics[0]), /^input\.c:2:\d+: .*n\.h/);
});
