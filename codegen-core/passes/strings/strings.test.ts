import test from 'ava';
import { installedPath } from '../../../checks/installation.js';
import { ourAssembly } from '../../../fixtures/support/cross.js';
import { runInSimulator, VECTOR_MACHINES } from '../../../fixtures/support/vector-machines.js';

const calls = /(?:call|tail)\t(?:mem|strlen|strcmp)/;

for (const flags of [
  '-march=rv64gcv',
  '-march=rv64gcv -mrvv-max-lmul=m1',
  '-march=rv64gc_zve32x',
]) {
  test(`${flags}: no string function faults at the end of a page`, (t) => {
    const file = installedPath('fixtures/vectors/strings.c');
    const program = ourAssembly({ file }, ['-O2', '-fchecking', ...flags.split(' ')]);
    t.regex(program, /vle8ff/);
    for (const machine of VECTOR_MACHINES)
      t.deepEqual(runInSimulator([program], machine), { failure: undefined, output: '' });
  });
}

function formOf(call, ...flags) {
  const text = `#include <string.h>\nlong f (char *a, char *b, size_t n) { return (long) ${call}; }`;
  const assembly = ourAssembly({ file: 'a.c', text }, ['-O2', '-march=rv64gcv', ...flags]);
  return calls.test(assembly) ? 'call' : assembly.includes('vset') ? 'vector' : 'scalar';
}

test('a few bytes take scalar code, and more take vectors', (t) => {
  const forms = {
    'memcpy (a, b, 1)': 'scalar',
    'memcpy (a, b, 40)': 'vector',
    'memcpy (a, b, n)': 'vector',
    'memset (a, n, 2)': 'scalar',
    'memset (a, n, 40)': 'vector',
    'memcmp (a, b, 2)': 'scalar',
    'memcmp (a, b, 40)': 'vector',
    'strcmp (a, "-")': 'scalar',
    'strcmp (a, b)': 'vector',
    'strlen (a)': 'vector',
  };
  for (const [call, form] of Object.entries(forms)) t.is(formOf(call), form, call);
});

test('the call stays where it is smaller, or may not be the standard function', (t) => {
  for (const flag of ['-Os', '-fno-builtin', '-fsanitize=address'])
    for (const call of ['memcpy (a, b, n)', 'strlen (a)']) t.is(formOf(call, flag), 'call', flag);
});
