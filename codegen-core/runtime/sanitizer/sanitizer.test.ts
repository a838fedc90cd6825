import test from 'ava';
import fc from 'fast-check';
import { ourAssembly } from '../../../fixtures/support/cross.js';
import {
  cases,
  checkCase,
  clean,
  placeOf,
  run,
  source,
  summaryOf,
} from '../../../fixtures/support/memory-errors.js';

const build = (text: string, ...flags: string[]) =>
  ourAssembly({ file: 'a.c', text }, ['-fsanitize=address', '-g', '-w', ...flags]);

/** Each backtrace of a report, as `function place` without the library's offsets. */
function backtracesOf(log: string) {
  return log
    .match(/(?:^ {4}#.*\n)+/gm)
    .map((frames) => frames.match(/(?<= in ).*/g).map((frame) => frame.replace(/ \(libc.*/, '')));
}

/** Errors in full view of the optimizer, whose results nothing uses. Each is right with N = 0. */
const evident = {
  'char a[10]; a[9 + N] = 1;': 'stack-buffer-overflow',
  'char a[10]; a[-N] = 1;': 'stack-buffer-underflow',
  'int a[4] = { 0 }, sum = 0; for (int i = 0; i < 4 + N; i++) sum += a[i];':
    'stack-buffer-overflow',
  'char a[4]; strcpy (a, N ? "four" : "two");': 'stack-buffer-overflow',
  'char *p = alloca (10); p[9 + N] = 1;': 'dynamic-stack-buffer-overflow',
  'int n = 10; char a[n]; a[-N] = 1;': 'dynamic-stack-buffer-overflow',
  'static char a[10]; a[9 + N] = 1;': 'global-buffer-overflow',
  'static const int a[2] = { 1, 2 }; int x = a[-N];': 'global-buffer-overflow',
  'char c = "abc"[3 + N];': 'global-buffer-overflow',
  'int x, *p = &x; { int y; if (N) p = &y; } *p = 1;': 'stack-use-after-scope',
  'char *p = malloc (10); p[9 + N] = 1; free (p);': 'heap-buffer-overflow',
  'char *p = malloc (40); memset (p, 0, 40 + N); free (p);': 'heap-buffer-overflow',
  'char *p = malloc (10); *p = 1; free (p); if (N) *p = 2;': 'heap-use-after-free',
  'char *p = malloc (10); free (p); if (N) free (p);': 'double-free',
};

for (const level of ['-O0', '-O2']) {
  const program = build(source, level);

  test(`${level}: each error is reported at its line, and its twin in bounds is not`, (t) => {
    for (const name of Object.keys(cases)) checkCase(t, program, name);
  });

  test(`${level}: no error is optimized away`, (t) => {
    const headers = ['alloca', 'stdlib', 'string'].map((name) => `#include <${name}.h>\n`).join('');
    const outcome = (body: string, n: number) =>
      run(build(`${headers}int main (void) { ${body} }`, level, `-DN=${n}`));
    for (const [body, kind] of Object.entries(evident)) {
      t.like(outcome(body, 0), clean, body);
      t.is(summaryOf(outcome(body, 1).log), `${kind} a.c:4`, body);
    }
    t.regex(outcome('char *p = malloc (10); *p = 1;', 0).log, /^Direct leak of 10 byte/m);
  });

  test(`${level}: a backtrace goes through recursion, the library and inlined calls`, (t) => {
    const frame = (name: string, marker = name) => `${name} ${placeOf(marker)}`;
    t.deepEqual(backtracesOf(run(program, ['backtrace', 2]).log)[0], [
      ...[frame('put'), frame('put_twice'), frame('compare_badly'), 'qsort'],
      ...[frame('descend', 'sort'), frame('descend'), frame('descend')],
      ...[frame('backtrace'), frame('main')],
    ]);
    const [, release, allocation] = backtracesOf(run(program, ['freed', 0]).log);
    t.deepEqual(release.slice(0, 3), ['free', frame('release'), frame('freed')]);
    t.deepEqual(allocation.slice(0, 2), ['malloc', frame('block', 'allocation')]);
  });

  test(`${level}: a block has leaked only if nothing leads to it`, (t) => {
    t.like(run(program, ['leak', 0]), clean);
    t.like(run(program, ['held_at_exit', 0]), clean);
    for (const offset of [0, 9]) t.like(run(program, ['held_within', offset]), clean);
    for (const offset of [-1, 10])
      t.regex(run(program, ['held_within', offset]).log, /^Direct leak of 10 byte/m);
    const { status, log } = run(program, ['leak', 1]);
    t.is(status, 1);
    t.deepEqual(log.match(/^\w+ leak of \d+|^SUMMARY.*/gm), [
      'Direct leak of 16',
      'Indirect leak of 7',
      'SUMMARY: AddressSanitizer: 23 byte(s) leaked in 2 allocation(s).',
    ]);
    t.is(backtracesOf(log)[0][1], `block ${placeOf('allocation')}`);
  });
}

test('ASAN_OPTIONS chooses what is reported and how the run ends', (t) => {
  const program = build(source, '-O1', '-fsanitize-recover=address');
  t.like(run(program, ['leak', 1], 'verbosity=x:detect_leaks=0'), clean);
  t.like(run(program, ['heap', 10], 'detect_leaks=1,exitcode=42'), { status: 42 });
  t.regex(run(program, ['heap', 10], 'abort_on_error=true').status, /^aborted/);
  t.like(run(program, ['malloc', -3], 'allocator_may_return_null=1'), clean);
  const recovered = run(program, ['repeat', 5], 'halt_on_error=0');
  t.deepEqual(
    [recovered.status, recovered.log.match(/WRITE of size \d+/g)],
    [0, ['WRITE of size 1', 'WRITE of size 11']],
  );
  t.like(run(program, ['heap', 0], 'exitcode=many'), {
    status: 1,
    log: "==1==AddressSanitizer: invalid value for the option exitcode: 'many'\n",
  });
  t.like(run(program, ['churn', 2000], 'quarantine_size_mb=1', { memory: 4 * 2 ** 20 }), clean);

  const own = build(`const char *__asan_default_options (void) { return "exitcode=7"; }
    int main (void) { return *(volatile int *) 8; }`);
  t.deepEqual([run(own).status, run(own, [], 'exitcode=8').status], [7, 8]);
});

test('poisoning is exact for the tails of granules, and never spreads past its region', (t) => {
  const program = build(`
    #include <sanitizer/asan_interface.h>
    #include <stdio.h>
    #include <stdlib.h>
    _Alignas (8) char area[48];
    int main (int count, char **words) {
      for (int i = 1; i < count; i += 3)
        (*words[i] == 't' ? __asan_poison_memory_region : __asan_unpoison_memory_region)
          (area + atoi (words[i + 1]), atoi (words[i + 2]));
      for (int i = 0; i < 48; i++) putchar ('0' + __asan_address_is_poisoned (area + i));
    }`);
  const step = fc.tuple(fc.boolean(), fc.nat(24), fc.nat(24));
  const property = fc.property(fc.array(step, { maxLength: 5 }), (steps) => {
    const poisoned = new Array(48).fill(0);
    for (const [poisons, start, size] of steps) {
      poisoned.fill(Number(poisons), start, start + size);
      // A byte stays usable while a later one of its granule is.
      for (let index = 47; index > 0; index--)
        if (index % 8 && !poisoned[index]) poisoned[index - 1] = 0;
    }
    t.is(run(program, steps.flat()).output, poisoned.join(''));
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
