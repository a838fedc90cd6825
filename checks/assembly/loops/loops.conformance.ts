import test from 'ava';
import { changedLoops, reportedLoops, repositoryOfLoops } from '../../../fixtures/support/loops.js';
import { Sandbox } from '../../../fixtures/support/sandbox.js';

async function review(sandbox, ...words) {
  const command = ['review', '--only=assembly', '--format=json', ...words];
  return JSON.parse((await sandbox.gnit(command)).stdout);
}

const reasons = {
  'gcc -O3': /is not after: statement clobbers memory: trace .* \(line \d+\)$/,
  'aarch64-linux-gnu-gcc -O3 -march=armv8-a+sve': /is not after: statement clobbers memory/,
  'clang -O2': /is not after: call instruction cannot be vectorized \(line \d+\)$/,
};

for (const [compiler, reason] of Object.entries(reasons)) {
  test(`${compiler}: the loops that lost and gained vectorization, and no others`, async (t) => {
    const sandbox = await repositoryOfLoops(t);
    const result = await review(sandbox, '--cc', compiler);
    t.deepEqual(reportedLoops(result), changedLoops);
    t.regex(result.patches[0].findings[0].message, reason);
    t.deepEqual(await review(sandbox, '--cc', compiler), result, 'from the cache');
  });
}

test('one copy of an inlined loop is lost, and a further scalar copy is no loss', async (t) => {
  const source = (step, more = '') => `void trace (int);
static inline __attribute__ ((always_inline)) void fill (int *a, int n, int traces)
{
  for (int i = 0; i < n; i++)
    if (traces) trace (i); else a[i] = i;
}
void first (int *a, int n) { fill (a, n, 0); }
void second (int *a, int n) { fill (a + 1, n, ${step}); }
${more}`;
  const sandbox = await Sandbox.repository(t, { 'a.c': source(0) });
  await sandbox.commit('Add a user', {
    'a.c': source(0, 'void third (int n) { fill (0, n, 1); }'),
  });
  t.deepEqual(reportedLoops(await review(sandbox, '--cc=gcc -O3')), []);
  await sandbox.commit('Trace', { 'a.c': source(1) });
  const { assembly } = await review(sandbox, '--cc=gcc -O3', 'HEAD~2..');
  t.like(assembly.units[0].vectorization.loops, [{ status: 'lost', line: 4, isPartial: true }]);
});

test('a loop of a system header is reported at the unit that uses it', async (t) => {
  const source = (value) => `#include <numeric>
int trace (int);
int sum (int *a, int n)
{ return std::accumulate (a, a + n, 0, [] (int s, int x) { return s + ${value}; }); }\n`;
  const sandbox = await Sandbox.repository(t, { 'sum.cc': source('x') });
  await sandbox.commit('Trace', { 'sum.cc': source('trace (x)') });
  const { findings } = (await review(sandbox, '--cflags=-O3')).patches[0];
  t.like(findings, [{ file: 'sum.cc', line: 1 }]);
  t.regex(findings[0].message, /^the loop at \S+stl_numeric\.h:\d+ was vectorized before/);
});

test('the registers and arrangements of vector code are compared as they stand', async (t) => {
  const source = (type) => `void add (${type} *restrict a, ${type} *restrict b)
{ for (unsigned i = 0; i < 512 / sizeof *a; i++) a[i] += b[i]; }\n`;
  const sandbox = await Sandbox.repository(t, { 'a.c': source('int') });
  await sandbox.commit('Narrow', { 'a.c': source('short') });
  const { assembly } = await review(sandbox, '--cc=aarch64-linux-gnu-gcc');
  const [{ diff, before, after }] = assembly.units[0].functions;
  t.regex(diff, /^-\tadd\tv\d+\.4s.*[^]*^\+\tadd\tv\d+\.8h/m);
  t.deepEqual(before, after);
});
