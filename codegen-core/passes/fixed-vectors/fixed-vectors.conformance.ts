import test from 'ava';
import { installedPath } from '../../../checks/installation.js';
import { gccAssembly, ourAssembly, runUnderQemu } from '../../../fixtures/support/cross.js';
import { shuffleProgram } from '../../../fixtures/support/shuffles.js';
import { VECTOR_MACHINES } from '../../../fixtures/support/vector-machines.js';

const clean = { failure: undefined, output: '' };
const sources = [
  { file: installedPath('fixtures/vectors/operators.c') },
  { file: installedPath('fixtures/vectors/strings.c') },
  { file: 'a.c', text: shuffleProgram(2, 100) },
];

test("the programs that check vectors are right by gcc's lights", (t) => {
  for (const source of sources) t.like(runUnderQemu([gccAssembly(source, ['-w'])]), clean);
});

test('their vector code passes under qemu', (t) => {
  for (const source of sources) {
    const program = ourAssembly(source, ['-O2', '-march=rv64gcv']);
    for (const machine of VECTOR_MACHINES) t.like(runUnderQemu([program], machine), clean);
  }
});

for (const triple of ['riscv64-linux-gnu', 'aarch64-linux-gnu']) {
  test(`${triple}: without a vector unit they pass as scalar code`, (t) => {
    for (const source of sources)
      t.like(runUnderQemu([ourAssembly(source, ['-O1', `--target=${triple}`])], { triple }), clean);
  });
}

test("vectors pass between our vector code and gcc's scalar code", (t) => {
  const types = `typedef short two __attribute__ ((vector_size (4)));
    typedef float four __attribute__ ((vector_size (16)));
    typedef long eight __attribute__ ((vector_size (64)));
    four mix (two, four, eight);`;
  const callee = `${types} four mix (two a, four b, eight c) { return b * b + (float) (a[1] + (c + c)[7]); }`;
  const caller = `${types} int main (void)
    { return mix ((two) { 1, 2 }, (four) { 3, 4, 5, 6 }, (eight) { 0, 0, 0, 0, 0, 0, 0, 7 })[3] != 52; }`;
  const ours = (text) => ourAssembly({ file: 'a.c', text }, ['-O2', '-march=rv64gcv']);
  const theirs = (text) => gccAssembly({ file: 'a.c', text }, ['-O2']);
  t.like(runUnderQemu([ours(callee), theirs(caller)]), clean);
  t.like(runUnderQemu([ours(caller), theirs(callee)]), clean);
});
