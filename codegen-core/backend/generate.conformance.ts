import test from 'ava';
import { gccAssembly, ourAssembly, runUnderQemu } from '../../fixtures/support/cross.js';
import { CSMITH_FLAGS, csmithProgram, referenceRun } from '../../fixtures/support/csmith.js';
import { randomProgram } from '../../fixtures/support/programs.js';
import { randomCalls } from '../../fixtures/support/signatures.js';

const checked = ['-w', '-fchecking'];

for (const [triple, seed, level] of [
  ['riscv64-linux-gnu', 1, '-O0'],
  ['riscv64-linux-gnu', 2, '-O2'],
  ['aarch64-linux-gnu', 3, '-O0'],
  ['aarch64-linux-gnu', 4, '-O2'],
] as const) {
  const { callers, callees } = randomCalls(seed, 25);
  const ours = (text) =>
    ourAssembly({ file: 'calls.c', text }, [`--target=${triple}`, level, ...checked]);
  const gcc = (text) => gccAssembly({ file: 'calls.c', text }, ['-w', '-Wno-psabi'], triple);

  test(`our code at ${level} calls ${triple}-gcc's with random signatures`, (t) => {
    t.deepEqual(runUnderQemu([ours(callers), gcc(callees)], { triple }), { output: 'done\n' });
  });

  test(`${triple}-gcc's code calls ours at ${level} with random signatures`, (t) => {
    t.deepEqual(runUnderQemu([gcc(callers), ours(callees)], { triple }), { output: 'done\n' });
  });
}

test('random loops and switches compute what they do with gcc', (t) => {
  for (let seed = 1; seed <= 6; seed++) {
    const source = { file: 'random.c', text: randomProgram(seed) };
    const expected = runUnderQemu([gccAssembly(source, ['-w'])]);
    t.is(expected.failure, undefined);
    const level = seed % 2 === 0 ? '-O0' : '-O2';
    t.deepEqual(runUnderQemu([ourAssembly(source, [level, ...checked])]), expected, `seed ${seed}`);
  }
});

test("Csmith's programs give gcc's checksums", (t) => {
  const levels = ['-O2', '-O3', '-Os', '-O0'];
  let compared = 0;
  for (let seed = 1; compared < 8 && seed < 40; seed++) {
    const source = csmithProgram(seed, ['--max-funcs', '3', '--max-block-depth', '4']);
    const expected = referenceRun(source);
    if (expected.failure) continue;
    const flags = [levels[compared++ % levels.length], ...CSMITH_FLAGS, ...checked];
    t.deepEqual(runUnderQemu([ourAssembly(source, flags)]), expected, `seed ${seed}`);
  }
  t.is(compared, 8);
});

test('an empty structure aligns the stack arguments after it, as with gcc', (t) => {
  const heading = `struct __attribute__ ((aligned (16))) empty {};
    int f (int a, int b, int c, int d, int e, int g, int h, int i, int j, struct empty k, int last)`;
  const caller = `${heading}; int main (void) { return f (0, 0, 0, 0, 0, 0, 0, 0, 1, (struct empty) {}, 77); }`;
  const callee = `${heading} { return last != 77; }`;
  const units = [
    ourAssembly({ file: 'a.c', text: caller }, []),
    gccAssembly({ file: 'b.c', text: callee }, []),
  ];
  t.deepEqual(runUnderQemu(units), { output: '' });
});
