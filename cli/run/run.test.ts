import test from 'ava';
import { Sandbox } from '../../fixtures/support/sandbox.js';

const files = {
  'main.c': `#include <stdio.h>
    #include <stdlib.h>
    int twice (int);
    int main (int count, char **words) {
      int number;
      scanf ("%d", &number);
      printf ("%d %s %s\\n", twice (number), words[count - 1], getenv ("NAME"));
      fputs ("aside\\n", stderr);
      return STATUS;
    }`,
  'twice.s': '\ufeff\t.globl twice\r\ntwice:\tadd a0, a0, a0\r\n\tret\r\n',
  'zba.s': '.globl main\nmain: sh2add a0, a0, a0; ret\n',
  'length.s': '.globl main\nmain: li a0, 48; vsetvli a0, a0, e8; ret\n',
  'wild.s': '.globl main\nmain: sd a0, (zero)\n',
  'loop.s': '.globl main\nmain: j main\n',
  'empty.c': 'int main (void) { return 0; }\n',
  'broken.c': 'int main (void) { return missing; }\n',
};

test('runs C and assembly with arguments, input, the status and counts', async (t) => {
  const sandbox = new Sandbox(t);
  sandbox.write(files);
  const words = '-O2 -D STATUS=7 main.c --counts twice.s -lm --env NAME=é -- x --counts';
  const outcome = await sandbox.gnit(['run', ...words.split(' ')], { input: '21\n' });
  t.like(outcome, { status: 7, stdout: '42 --counts é\n' });
  t.regex(
    outcome.stderr,
    /^aside\n +Instructions +Function\n +\d+ +\(total\)\n +\d+ +main\n +2 +twice\n/,
  );
  t.regex(outcome.stderr, / 1 +getenv\n/);
});

test('each other ending has its status and its message', async (t) => {
  const sandbox = new Sandbox(t);
  sandbox.write(files);
  const cases = [
    ['empty.c -O2 -fdump-ir-simplify', 0, /function @main/],
    ['wild.s -- main.c', 139, /^gnit: write to unmapped address 0x0 in main\n$/],
    ['loop.s --max-instructions 1000', 124, /limit of 1,000 instructions in main \(--max-instr/],
    ['zba.s -march=rv64gc_zba', 5, /^$/],
    ['zba.s', 2, /^gnit: zba.s:2: 'sh2add' needs the extension 'zba'\n$/],
    ['length.s -march=rv64gcv --vlen 256', 32, /^$/],
    ['length.s -march=rv64gcv --vlen 256 --halve-vl', 24, /^$/],
    ['length.s --vlen 64', 2, /must be a power of two from 128 to 65536/],
    ['broken.c', 2, /^broken.c:1:\d+: error: .*\ngnit: broken.c did not compile\n$/],
    ['loop.s 12', 2, /12: no such file \(the program's arguments go after --\)/],
    ['loop.s --count', 2, /'--count' is no option of run/],
  ] as const;
  for (const [words, status, message] of cases) {
    const outcome = await sandbox.gnit(['run', ...words.split(' ')]);
    t.is(outcome.status, status, words);
    t.regex(outcome.stderr, message);
  }
});

test('-fsanitize=address reports an error at its line, on standard error', async (t) => {
  const sandbox = new Sandbox(t);
  const text = '#include <stdlib.h>\nint main (void) {\n  return ((char *) malloc (4))[4];\n}\n';
  sandbox.write({ 'over.c': text });
  const words = 'run -fsanitize=address over.c --env ASAN_OPTIONS=exitcode=9';
  const outcome = await sandbox.gnit(words.split(' '));
  t.like(outcome, { status: 9, stdout: '' });
  t.regex(outcome.stderr, /^SUMMARY: AddressSanitizer: heap-buffer-overflow over\.c:3 in main$/m);
});
