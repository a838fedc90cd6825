import test from 'ava';
import { twoMachines } from '../../fixtures/support/two-machines.js';

test('with a runner, a regression on AArch64 alone blocks the review', async (t) => {
  const sandbox = await twoMachines(t);
  const { stdout, status } = await sandbox.gnit(
    'review --only=tests --target=riscv64,aarch64 --runner=qemu-aarch64 --format=json --sum-folder=sums'.split(
      ' ',
    ),
  );
  t.is(status, 1);
  t.deepEqual(
    JSON.parse(stdout).tests.changes.map(({ variation, verdict }) => [variation, verdict]),
    [['unix/--target=aarch64', 'regression']],
  );
  t.regex(sandbox.read('sums/aarch64-linux-gnu/after/gcc.sum'), /^FAIL: .* execution test/m);
  t.regex(sandbox.read('sums/riscv64-linux-gnu/after/gcc.sum'), /^PASS: .* execution test/m);
});
