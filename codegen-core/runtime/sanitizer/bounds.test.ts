import test from 'ava';
import { ourAssembly } from '../../../fixtures/support/cross.js';
import { clean, run, summaryOf } from '../../../fixtures/support/memory-errors.js';

const heap = 'heap-buffer-overflow';
const dynamic = 'dynamic-stack-buffer-overflow';
const global = 'global-buffer-overflow';
const stack = 'stack-buffer-overflow';
const firstInFrame = 'stack-buffer-underflow';

/** Each makes `a` an object of N bytes. The kind of error after it, and before it if that differs. */
const objects = [
  ['char *a = kept = malloc (N);', heap],
  ['char *a = kept = calloc (N, 1);', heap],
  ['char a[N];', stack, firstInFrame],
  ['char b[N], a[N], c[N]; kept = b; kept = c;', stack],
  ['_Alignas (128) char a[N];', stack, firstInFrame],
  ['char *a = (char[N]) { 1 };', stack, firstInFrame],
  ['char *a = argument.bytes;', stack, firstInFrame],
  ['char *a = alloca (N);', dynamic],
  ['volatile int n = N; char a[n];', dynamic],
  ['char *a = external;', global],
  ['static char a[N] = { 1 };', global],
  ['static _Alignas (128) char a[N];', global],
  ['static const char a[N] = { 1 };', global],
  ['const char *a = TEXT;', global],
];

/** Objects end within a granule, with one, and with a red zone's unit. Every way to check is here. */
const shapes = [
  { size: 1, width: 1, type: 'char' },
  { size: 8, width: 2, type: 'short' },
  { size: 13, width: 4, type: 'int' },
  { size: 32, width: 8, type: 'long' },
  { size: 33, width: 16, type: 'long double' },
  { size: 64, width: 40, type: 'struct { char bytes[40]; }' },
  { size: 4097, width: 100, type: 'struct { char bytes[100]; }' },
];

/** Accesses the object at the offset in its argument, on line 2. */
function programFor(object: string, { size, type }: (typeof shapes)[0], writes: boolean) {
  const place = '((struct unaligned *) (a + offset))->value';
  return `#include <alloca.h>
    #include <stdlib.h>
    #define N ${size}
    #define TEXT "${'x'.repeat(size - 1)}"
    void *volatile kept;
    char external[N];
    struct whole { char bytes[N]; } whole;
    struct __attribute__ ((packed)) unaligned { ${type} value; } other;
    __attribute__ ((noipa)) void touch (struct whole argument, int offset) {
    #line 1
      ${object}
      ${writes ? `${place} = other.value` : `other.value = ${place}`};
    }
    int main (int count, char **words) { touch (whole, atoi (words[1])); }`;
}

for (const level of ['-O0', '-O2']) {
  test(`${level}: an access is reported if just one of its bytes lies outside, on either side`, (t) => {
    let turn = level === '-O0' ? 0 : 3;
    for (const [object, after, before = after] of objects) {
      for (const writes of object.includes('const') ? [false] : [false, true]) {
        const shape = shapes[turn++ % shapes.length];
        const text = programFor(object, shape, writes);
        const program = ourAssembly({ file: 'a.c', text }, ['-fsanitize=address', '-g', level]);
        const last = shape.size - shape.width;
        const title = `${object} ${JSON.stringify(shape)}`;
        for (const offset of [0, last]) t.like(run(program, [offset]), clean, title);
        const logs = [-1, last + 1].map((offset) => run(program, [offset]).log);
        t.deepEqual(logs.map(summaryOf), [`${before} a.c:2`, `${after} a.c:2`], title);
        for (const log of logs)
          t.true(log.includes(`${writes ? 'WRITE' : 'READ'} of size ${shape.width} `), log);
      }
    }
  });
}
