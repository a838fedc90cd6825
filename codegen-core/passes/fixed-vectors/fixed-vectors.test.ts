import test from 'ava';
import { installedPath } from '../../../checks/installation.js';
import { ourAssembly } from '../../../fixtures/support/cross.js';
import { shuffleProgram } from '../../../fixtures/support/shuffles.js';
import { runInSimulator, VECTOR_MACHINES } from '../../../fixtures/support/vector-machines.js';

const sources = {
  'operators and shuffles by variables': { file: installedPath('fixtures/vectors/operators.c') },
  'shuffles by constants': { file: 'a.c', text: shuffleProgram(1, 200) },
};

for (const [title, source] of Object.entries(sources)) {
  for (const flags of ['-O0 -march=rv64gcv', '-O2 -march=rv64gcv', '-O2 -march=rv64gc_zve32x']) {
    test(`${flags}: ${title}`, (t) => {
      const program = ourAssembly(source, ['-fchecking', ...flags.split(' ')]);
      t.regex(program, /vrgather/);
      for (const machine of VECTOR_MACHINES)
        t.deepEqual(runInSimulator([program], machine), { failure: undefined, output: '' });
    });
  }
}

function mnemonicsOf(body) {
  const text = `typedef int four __attribute__ ((vector_size (16)));
    void f (four *p) { four a = p[0], b = p[1], picks = p[2]; *p = ${body}; }`;
  const assembly = ourAssembly({ file: 'a.c', text }, ['-O2', '-march=rv64gcv']);
  return assembly.match(/(?<=^\t)v(?!set|[ls]e32)\w+|\bsp\b/gm) ?? [];
}

test('vectors stay in registers, and only a shuffle without a pattern gathers', (t) => {
  t.deepEqual(mnemonicsOf('(a + b) * a'), ['vadd', 'vmul']);
  t.deepEqual(mnemonicsOf('__builtin_shuffle (a, picks)'), ['vand', 'vrgather']);
  t.deepEqual(mnemonicsOf('__builtin_shufflevector (a, b, 4, 5, 6, 7)'), []);
  for (const picks of ['1, 2, 3, 4', '3, 0, 1, 2', '0, 5, 2, 7', '0, 2, 4, 6', '0, 4, 1, 5'])
    t.notRegex(mnemonicsOf(`__builtin_shufflevector (a, b, ${picks})`).join(), /gather|sp/, picks);
  t.regex(mnemonicsOf('__builtin_shufflevector (a, b, 7, 0, 0, 5)').join(), /gather.*gather/);
});
