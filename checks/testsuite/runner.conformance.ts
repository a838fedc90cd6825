import { cpSync, existsSync, readdirSync, symlinkSync } from 'node:fs';
import test from 'ava';
import {
  resultLines,
  sampleResults,
  sampleSuite,
  tclSamples,
} from '../../fixtures/support/dejagnu.js';
import { Sandbox } from '../../fixtures/support/sandbox.js';
import { runProcess } from '../toolchain/process.js';

const cleanUps: (() => void)[] = [];
/** Parts of GCC's testsuite, from Debian's gcc-12-source. */
const gcc = new Sandbox({ teardown: (cleanUp) => cleanUps.push(cleanUp) });
const realTests = ['gcc.dg/c99-[a-c]*.c', 'gcc.dg/pr9[89]0*.c'];

test.before(async () => {
  const tarball = readdirSync('/usr/src/gcc-12').find((name) => /^gcc-.*\.tar\.xz$/.test(name));
  const parts = ['lib', 'config', 'gcc.test-framework', 'gcc.dg/dg.exp', ...realTests];
  const members = parts.map((part) => `*/gcc/testsuite/${part}`);
  const words = ['-xf', `/usr/src/gcc-12/${tarball}`, '--strip-components=2', '--wildcards'];
  await gcc.run('tar', [...words, ...members]);
});
test.after.always(() => cleanUps.forEach((cleanUp) => cleanUp()));

async function runtest(sandbox: Sandbox, ...drivers: string[]) {
  const variables = { srcdir: sandbox.path('testsuite'), tmpdir: '.', GCC_UNDER_TEST: 'gcc' };
  const lines = Object.entries(variables).map(([name, value]) => `set ${name} "${value}"\n`);
  sandbox.write({ 'run/site.exp': lines.join('') });
  await sandbox.run('runtest', ['--tool', 'gcc', ...drivers], { cwd: 'run', env: { USER: 'ada' } });
  return resultLines(sandbox.read('run/gcc.sum'));
}

test('the expected results of the sample suite are those of runtest', async (t) => {
  const sandbox = new Sandbox(t);
  cpSync(sampleSuite, sandbox.path('testsuite'), { recursive: true });
  for (const folder of ['testsuite/lib', 'testsuite/config']) {
    cpSync(gcc.path(folder), sandbox.path(folder), { recursive: true });
  }
  t.deepEqual(await runtest(sandbox, 'plain.exp', 'levels.exp'), sampleResults);
});

const qemu = '--runner=qemu-riscv64 -L /usr/riscv64-linux-gnu';
for (const words of [
  ['gcc'],
  ['clang'],
  ['riscv64-linux-gnu-gcc'],
  ['riscv64-linux-gnu-gcc', qemu],
]) {
  test(`the sample suite with ${words.join(' ')}`, async (t) => {
    const { stdout } = await new Sandbox(t).gnit(['test', sampleSuite, '--cc', ...words]);
    t.deepEqual(resultLines(stdout), sampleResults);
  });
}

test('tests of gcc.dg get the very lines that runtest gives them', async (t) => {
  const theirs = await runtest(gcc, 'dg.exp');
  const { stdout } = await gcc.gnit(['test', '--cc=gcc', 'testsuite/gcc.dg']);
  t.true(theirs.length > 200, `only ${theirs.length} lines`);
  t.deepEqual(resultLines(stdout).sort(), theirs.sort());
});

test('gcc.test-framework gets the outcomes that its names promise', async (t) => {
  const folder = 'testsuite/gcc.test-framework';
  // Its sources are from the days of implicit int.
  const { stdout } = await gcc.gnit(['test', '--cc=gcc', '--cflags=-std=gnu89', folder]);
  const verdict = await gcc.run('awk', ['-f', `${folder}/test-framework.awk`], { input: stdout });
  t.regex(verdict.stdout, /^\s*=== Test Framework Summary ===\s+# of expected passes\s+\d\d+\s*$/);
});

test('the values of the Tcl samples are those of tclsh', async (t) => {
  const sandbox = new Sandbox(t);
  for (const [script, value] of tclSamples) {
    sandbox.write({ 'sample.tcl': 'puts -nonewline [eval [read stdin]]' });
    t.is((await sandbox.run('tclsh', ['sample.tcl'], { input: script })).stdout, value, script);
  }
});

test("an external compiler runs nothing of a patch's, and shows nothing from outside", async (t) => {
  const sandbox = await Sandbox.repository(t, { README: '' });
  const [notes, touched] = [sandbox.path('../notes.h'), sandbox.path('../touched')];
  sandbox.write({ '../notes.h': '#error private words\n' });
  symlinkSync(notes, sandbox.path('link.h'));
  const directed = (text: string) => `/* { dg-do assemble } */\n${text}\n`;
  await sandbox.commit('Patch', {
    'tests/absolute.c': directed(`#include "${notes}"`),
    'tests/assembler.c': directed(`__asm__ (".include \\"${notes}\\"");`),
    'tests/environment.c': directed('/* { dg-set-compiler-env-var COMPILER_PATH "." } */'),
    'tests/link.c': directed('#include "link.h"'),
    'tests/native.c': `#include <stdio.h>\nint main (void) { return !fopen ("${touched}", "w"); }\n`,
    'tests/quoted.c': directed(`#line 1 "${notes}"\nint broken = ;`),
    'tests/relative.c': directed(`#include "${'../'.repeat(12)}${notes}"`),
    'tests/wrapper.c': directed(`/* { dg-options "-wrapper touch,${touched}" } */`),
  });
  const words = ['review', '--cc=gcc', '--sum-folder=../sums', '--full'];
  const { stdout } = await sandbox.gnit(words);
  t.notRegex(stdout + sandbox.read('../sums/after/gcc.log'), /private/);
  t.false(existsSync(touched));
  t.regex(stdout, /'-wrapper' is not passed to an external compiler/);
  t.regex(stdout, /notes.h is outside the tree and the include roots/);
  t.regex(stdout, /a patch does not set an external compiler's environment/);

  await sandbox.gnit([...words, '--runner=native']);
  t.true(existsSync(touched));
});

test('a rebuilt compiler does not get the results of the old one', async (t) => {
  const sandbox = new Sandbox(t);
  sandbox.write({ 'a.c': 'int NAME; /* { dg-final { scan-assembler first } } */\n' });
  const outcomeWith = async (name: string) => {
    sandbox.write({ cc: `#!/bin/sh\nexec gcc -DNAME=${name} "$@"\n` });
    await sandbox.run('chmod', ['+x', 'cc']);
    return (await sandbox.gnit(['test', '--cc=./cc', 'a.c'])).status;
  };
  t.deepEqual([await outcomeWith('first'), await outcomeWith('second')], [0, 1]);
});

test('a time limit also ends what the process started', async (t) => {
  const { stdout, stopped } = await runProcess(['sh', '-c', 'sleep 60 & echo $!; wait'], {
    seconds: 2,
  });
  t.is(stopped, 'ran longer than 2 seconds');
  t.regex(stdout, /^\d+\n$/);
  const { stdout: status } = await gcc.run('cat', [`/proc/${stdout.trim()}/status`]);
  t.notRegex(status, /^State:\s+S/m);
});
