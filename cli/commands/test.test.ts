import test from 'ava';
import { resultLines, sampleResults, sampleSuite } from '../../fixtures/support/dejagnu.js';
import { type Files, Sandbox } from '../../fixtures/support/sandbox.js';

async function run(t: Parameters<typeof Sandbox.repository>[0], files: Files, ...words: string[]) {
  const sandbox = new Sandbox(t);
  sandbox.write(files);
  const outcome = await sandbox.gnit(['test', ...words]);
  return { ...outcome, sandbox, lines: resultLines(outcome.stdout) };
}

test('the sample suite gets the names and results of DejaGnu', async (t) => {
  const { status, lines, sandbox, stdout } = await run(t, {}, sampleSuite, '-o', 'out');
  t.deepEqual(lines, sampleResults);
  t.is(status, 1);
  t.is(sandbox.read('out.sum'), stdout);
  t.deepEqual(resultLines(sandbox.read('out.log')), sampleResults);
  t.regex(sandbox.read('out.log'), /Excess errors:\n.*warning: #warning unexpected/);

  const shards = await Promise.all(
    ['1/2', '2/2'].map((shard) => sandbox.gnit(['test', sampleSuite, '--shard', shard])),
  );
  const parts = shards.map((shard) => resultLines(shard.stdout));
  t.true(parts.every((part) => part.length > 0));
  t.deepEqual(parts.flat().sort(), sampleResults.toSorted());
});

test('what gnit cannot judge never passes, and says why', async (t) => {
  const { lines } = await run(
    t,
    {
      'debugger.c': 'int x; /* { dg-final { gdb-test 1 "x" "0" } } */',
      'dump.c': 'int x; /* { dg-final { scan-tree-dump-not "x" "fre1" } } */',
      'keyword.c': '/* { dg-require-effective-target warp_drive } */',
      'module.c': '/* { dg-module-do run } */',
      'process.c': 'int x; /* { dg-final { exec touch touched } } */',
      'slip.c': '/* { dg-do compiel } */',
      'typo.c': '/* { dg-optoins "-O2" } */',
      'wide.cc': '/* { dg-do compile } */',
    },
    '.',
  );
  t.deepEqual(
    lines.filter((line) => !/^PASS: .*excess errors|^ERROR/.test(line)),
    [
      'UNSUPPORTED: debugger.c gdb-test 1 x 0: gnit does not implement gdb-test',
      'UNSUPPORTED: dump.c scan-tree-dump-not x fre1: the embedded backend has no fre1 dump',
      'UNSUPPORTED: keyword.c: unknown effective target keyword warp_drive',
      'UNSUPPORTED: module.c: gnit does not implement dg-module-do',
      'UNSUPPORTED: process.c exec touch touched: gnit does not implement exec',
      'UNRESOLVED: slip.c: compiel is not a valid dg-do keyword for dg-do, line 1',
      'UNRESOLVED: typo.c: unknown dg option for dg-optoins, line 1',
      'UNSUPPORTED: wide.cc: the embedded backend does not compile C++',
    ],
  );
});

test("a driver may use its project's library and search folders", async (t) => {
  const { lines } = await run(
    t,
    {
      'testsuite/lib/own.exp': 'load_lib own.exp\nproc own-flags {} { return -DOWN }\n',
      'testsuite/own/all.exp': `load_lib gcc-dg.exp
        load_lib own.exp
        foreach folder [glob -type d -directory $srcdir/$subdir *] {
          dg-runtest [glob -directory $folder *.c] [own-flags] ""
        }`,
      'testsuite/own/inner/a.c': 'int own = OWN;\n',
    },
    'testsuite/own/all.exp',
  );
  t.deepEqual(lines, ['PASS: own/inner/a.c -DOWN (test for excess errors)']);
});

test('a plain program is linked with the sources that it needs', async (t) => {
  const { lines, status } = await run(
    t,
    {
      'include/twice.h': '#define NAME(name) lib_##name\nint NAME (twice) (int);\n',
      'src/twice.c':
        '#include "twice.h"\nint add (int, int);\nint NAME (twice) (int n) { return add (n, n); }\n',
      'src/broken.c': 'int unused (void) { return }\n',
      'far/away/add.c':
        'int add (int a, int b) { return a + b; }\n#ifdef DEMO\nint main (void) {}\n#endif\n',
      'tests/helper.c': 'int four = 4;\n',
      'tests/twice.c':
        '#include "twice.h"\nextern int four;\nint main (void) { return lib_twice (2) - four; }\n',
    },
    'tests',
  );
  t.deepEqual(lines, [
    'PASS: tests/twice.c (test for excess errors)',
    'PASS: tests/twice.c execution test',
  ]);
  t.is(status, 0);
});

test('--options and --do steer tests, and an endless one is stopped', async (t) => {
  const files = {
    'endless.c': '/* { dg-timeout 1 } */\nint main (void) { for (;;); }\n',
    'optimized.c':
      '\ufeff/* { dg-additional-options "-w" } */\r\nint main (void) { return !__OPTIMIZE__; }\r\n',
  };
  const { lines, sandbox } = await run(t, files, '.', '--do=run', '--options=-O1', '-o', 'out');
  t.deepEqual(
    lines.filter((line) => line.includes('execution')),
    ['FAIL: endless.c   -O1  execution test', 'PASS: optimized.c   -O1  execution test'],
  );
  t.regex(sandbox.read('out.log'), /instructions.*main|main.*instructions/);
});

test('bad input gives one line and status 2', async (t) => {
  const cases = [
    [['absent.c'], 'absent.c: no such file or folder'],
    [['notes.txt'], 'notes.txt is no source file of a test'],
    [['empty'], 'no tests in empty'],
    [['a.c', '--shard=3/2'], 'Write I/N'],
    [['a.c', '--cc=no-such-cc'], "cannot run the compiler 'no-such-cc': no such program"],
    [['a.c', '--runner=native'], '--runner needs --cc or another --target'],
  ] as const;
  for (const [words, message] of cases) {
    const { status, stderr } = await run(
      t,
      { 'a.c': '', 'notes.txt': '', 'empty/a.h': '' },
      ...words,
    );
    t.is(status, 2);
    t.true(stderr.includes(message) && stderr.split('\n').length === 2, stderr);
  }
});

test('tests of RISC-V extensions get their effective targets, options and machine', async (t) => {
  const program = (condition: string, ...directives: string[]) =>
    `${directives.map((directive) => `/* { ${directive} } */\n`).join('')}
    long bytes (void) { long count; asm ("csrr %0, vlenb" : "=r" (count)); return count; }
    int main (void) { return !(${condition}); }`;
  const needing = (keyword: string, ...more: string[]) =>
    program('1', `dg-do run { target ${keyword} }`, ...more);
  const files = {
    'added.c': program(
      '__riscv_v && bytes () == 32',
      'dg-do run { target riscv_v_ok }',
      'dg-add-options riscv_v',
    ),
    'edited.c': program(
      '__riscv_v && __riscv_zba && __riscv_zbb',
      'dg-options -march=rv64gc_zba',
      'dg-add-options riscv_v riscv_zbb',
    ),
    'half.c': needing('{ riscv_zvfh || { riscv_zvfh_ok || riscv_zfh_ok } }'),
    'long.c': needing('rvv_zvl512b_ok'),
    'misaligned.c': needing('{ riscv_v_misalign_ok && rvv_zvl256b_ok }'),
    'plain.c': needing('riscv_v'),
    'removed.c': '/* { dg-remove-options riscv_v } */\n#ifdef __riscv_vector\n#error\n#endif\n',
  };
  const passing = async (...words: string[]) => {
    const { lines, status } = await run(t, files, '.', '--vlen=256', ...words);
    t.is(status, 0, lines.join('\n'));
    return [...new Set(lines.flatMap((line) => /^PASS: (\w+)/.exec(line)?.[1] ?? []))].join(' ');
  };
  t.is(await passing(), 'added edited misaligned removed');
  t.is(await passing('--cflags=-march=rv64gcv_zvfh'), 'added edited misaligned plain removed');
});
