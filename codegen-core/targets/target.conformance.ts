import test from 'ava';
import { installedPath } from '../../checks/installation.js';
import { selfCheckingPrograms } from '../../fixtures/support/c-sources.js';
import { gccAssembly, ourAssembly, runUnderQemu } from '../../fixtures/support/cross.js';
import { randomProgram } from '../../fixtures/support/programs.js';
import { Sandbox } from '../../fixtures/support/sandbox.js';

const [riscv64, aarch64] = ['riscv64-linux-gnu', 'aarch64-linux-gnu'];
const fixture = (name) => ({ file: installedPath(`fixtures/${name}.c`) });

function run(source, triple, ...flags) {
  const assembly = ourAssembly(source, [`--target=${triple}`, '-w', '-fchecking', ...flags]);
  return runUnderQemu([assembly], { triple });
}

test('the self-checking programs pass on AArch64, with either set of headers', (t) => {
  const files = [...selfCheckingPrograms].map(([, file]) => ({ file }));
  for (const source of [...files, fixture('backend/lowering'), fixture('targets/aarch64')]) {
    t.deepEqual(run(source, aarch64, '-O0'), { output: '' }, source.file);
    const glibc = [`--sysroot=/usr/${aarch64}`, '-D_GNU_SOURCE'];
    t.deepEqual(run(source, aarch64, '-O2', ...glibc), { output: '' }, source.file);
  }
});

test('random programs compute on AArch64 what they do with gcc', (t) => {
  for (const [seed, level] of ['-O1', '-O2', '-Os'].entries()) {
    const source = { file: 'random.c', text: randomProgram(seed + 10) };
    const expected = runUnderQemu([gccAssembly(source, ['-w'], aarch64)], { triple: aarch64 });
    t.is(expected.failure, undefined);
    t.deepEqual(run(source, aarch64, level), expected, level);
  }
});

test("the instructions for bits give gcc's results, and binutils knows the vendor's", async (t) => {
  const source = fixture('targets/extensions');
  const flags = ['-O2', '-fwrapv'];
  const expected = runUnderQemu([gccAssembly(source, flags)]);
  t.is(expected.failure, undefined);
  t.deepEqual(run(source, riscv64, ...flags, '-march=rv64gcb'), expected);
  t.deepEqual(run(source, aarch64, ...flags), expected);
  const sandbox = new Sandbox(t);
  sandbox.write({ 'a.s': ourAssembly(source, [...flags, '-march=rv64gc_xtheadba_xtheadcondmov']) });
  t.like(await sandbox.run(`${riscv64}-as`, ['a.s']), { status: 0, stderr: '' });
});

for (const triple of [riscv64, aarch64]) {
  test(`libgcc unwinds our frames on ${triple}`, (t) => {
    const source = fixture('targets/unwind');
    for (const flag of ['-O0', '-O2', '-fno-omit-frame-pointer']) {
      t.deepEqual(run(source, triple, '-O2', flag, '-funwind-tables'), { output: '' }, flag);
    }
    t.truthy(run(source, triple, '-O2', '-fno-asynchronous-unwind-tables').failure);
  });

  test(`gcc's code follows the chain of our frame records on ${triple}`, (t) => {
    const outer = `void *seen; int walk (void);
      __attribute__ ((noinline)) int middle (void) { return walk () + 1; }
      int main (void) { seen = __builtin_frame_address (0); return middle () != 2; }`;
    const step = triple === riscv64 ? -2 : 0;
    const walk = `extern void *seen;
      int walk (void) { void ***own = __builtin_frame_address (0); return own[${step}][${step}] == seen; }`;
    const units = [
      ourAssembly({ file: 'a.c', text: outer }, [
        `--target=${triple}`,
        '-O2',
        '-fno-omit-frame-pointer',
      ]),
      // Without a call, gcc would leave out the return address, and move the record.
      gccAssembly(
        { file: 'b.c', text: walk.replace('return', 'getpid (); return') },
        ['-w'],
        triple,
      ),
    ];
    t.deepEqual(runUnderQemu(units, { triple }), { output: '' });
  });
}
