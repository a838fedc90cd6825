import test from 'ava';
import { markedErrors, newErrorMessages } from '../../../fixtures/support/sanitized-patch.js';
import { reportedErrors, repositoryOfErrors } from '../../../fixtures/support/sanitized-patch.js';

async function review(t, ...words) {
  const sandbox = await repositoryOfErrors(t);
  const { stdout } = await sandbox.gnit(['review', '--only=tests', '--format=json', ...words]);
  return JSON.parse(stdout);
}

const qemu = '--runner=qemu-aarch64 -L /usr/aarch64-linux-gnu';

for (const words of [
  ['--cc=gcc', '--runner=native'],
  // When it optimizes, clang removes some of the faulty accesses before it instruments.
  ['--cc=clang', '--runner=native', '--cflags=-O0'],
  ['--cc=riscv64-linux-gnu-gcc'],
  ['--target=aarch64', qemu],
]) {
  test(`${words[0]}: the same errors as the embedded backend finds in the simulator`, async (t) => {
    const result = await review(t, '--sanitize', ...words);
    t.deepEqual(reportedErrors(result), markedErrors);
    t.deepEqual(result.patches[0].findings.map(({ message }) => message).sort(), newErrorMessages);
  });
}

test("HWASan's reports are read too", async (t) => {
  const { patches } = await review(t, '--sanitizer=hwaddress', '--cc=aarch64-linux-gnu-gcc', qemu);
  const { message, backtraces } = patches[0].findings.find((one) => / in heap:/.test(one.message));
  t.true(newErrorMessages.includes(message));
  t.like(backtraces, [{ frames: [{ function: 'heap' }] }, { event: 'allocated' }]);
});

test('without a runner, the report says that nothing was looked at', async (t) => {
  const { tests } = await review(t, '--sanitize', '--cc=gcc');
  t.like(tests.sanitizer, { programs: 0, unjudged: [{ file: 'tests/all.c' }] });
});
