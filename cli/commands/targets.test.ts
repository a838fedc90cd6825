import test from 'ava';
import { twoMachines } from '../../fixtures/support/two-machines.js';

test('a review for several targets names each, and says which programs did not run', async (t) => {
  const sandbox = await twoMachines(t);
  const words = [
    'review',
    '--only=assembly,tests',
    '--target=riscv64,aarch64',
    '--target=riscv64-linux-gnu',
  ];
  const json = await sandbox.gnit([...words, '--format=json']);
  const { assembly, tests } = JSON.parse(json.stdout);
  t.deepEqual(
    assembly.units.map(({ file, target, status }) => [file, target, status]),
    [
      ['width.c', 'riscv64-linux-gnu', 'unchanged'],
      ['width.c', 'aarch64-linux-gnu', 'changed'],
    ],
  );
  t.deepEqual(tests.changes, []);
  t.regex(tests.unjudged[0].reason, /aarch64-linux-gnu programs .* only with --runner/);
  const { stdout, status } = await sandbox.gnit(words);
  t.is(status, 0);
  t.regex(stdout, /width +width\.c:\d+ \(aarch64\)/);
  t.regex(stdout, /gnit cc --target=aarch64 -S/);
  t.regex(stdout, /aarch64-linux-gnu\s+programs\s+not\s+run\s+without\s+--runner/);
});
