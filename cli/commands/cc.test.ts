import { existsSync } from 'node:fs';
import test from 'ava';
import { Sandbox } from '../../fixtures/support/sandbox.js';

test('cc writes assembly into the current folder, to a named file or to standard output', async (t) => {
  const sandbox = new Sandbox(t);
  sandbox.write({
    'src/a.c': '#include <b.h>\nint f (void) { return B + C; }',
    'inc/b.h': '#define B 40',
  });
  const words = ['cc', '-S', '-O2', '-I', 'inc', '-DC=2', 'src/a.c'];
  t.like(await sandbox.gnit(words), { status: 0, stdout: '', stderr: '' });
  t.regex(sandbox.read('a.s'), /li\s+a0, ?42/);
  t.is((await sandbox.gnit([...words, '-o', '-'])).stdout, sandbox.read('a.s'));
  t.is((await sandbox.gnit(['cc', '-E', '-P', '-'], { input: '__LINE__' })).stdout, '1\n');
});

test('an error exits with 1 and a sorry with 2, and neither writes a file', async (t) => {
  const sandbox = new Sandbox(t);
  sandbox.write({ 'bad.c': 'int a = b;', 'decimal.c': '_Decimal32 a;' });
  t.like(await sandbox.gnit(['cc', '-S', 'bad.c']), {
    status: 1,
    stderr: "bad.c:1:9: error: 'b' undeclared here (not in a function)\n",
  });
  t.like(await sandbox.gnit(['cc', '-S', 'decimal.c']), {
    status: 2,
    stderr: "decimal.c:1:1: sorry, unimplemented: '_Decimal32'\n",
  });
  t.false(existsSync(sandbox.path('bad.s')) || existsSync(sandbox.path('decimal.s')));
});

test('a command line that cannot be obeyed gets one line, and the source stays', async (t) => {
  const sandbox = new Sandbox(t);
  sandbox.write({ 'a.c': 'int a;' });
  const refusals = {
    'a.c': 'cc neither assembles nor links: pass -S, -E or -fsyntax-only',
    '-S gone.c': 'gone.c: no such file',
    '-S a.c -o a.c': "input file 'a.c' is the same as the output file",
  };
  for (const [words, message] of Object.entries(refusals)) {
    t.like(await sandbox.gnit(['cc', ...words.split(' ')]), {
      status: 2,
      stderr: `gnit: ${message}\n`,
    });
  }
  t.is(sandbox.read('a.c'), 'int a;');
});

test('cc answers the questions that tools ask gcc', async (t) => {
  const sandbox = new Sandbox(t);
  sandbox.write({ 'a.c': '#include "b.h"', 'b.h': '#include <stdbool.h>' });
  t.is((await sandbox.gnit(['cc', '-dumpmachine'])).stdout, 'riscv64-linux-gnu\n');
  t.regex((await sandbox.gnit(['cc', '--version'])).stdout, /^gnit cc \d/);
  const { stderr } = await sandbox.gnit(['cc', '-v', '-H', '-E', '-x', 'c', 'a.c']);
  const [, folder] = /<\.\.\.> search starts here:\n (.*)\nEnd of search list/.exec(stderr);
  t.regex(stderr, /^Target: riscv64-linux-gnu\ngnit version /);
  t.true(stderr.endsWith(`\n. b.h\n.. ${folder}/stdbool.h\n`));
  t.true(existsSync(`${folder}/stdbool.h`));
});
