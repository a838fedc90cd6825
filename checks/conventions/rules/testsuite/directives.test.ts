import test from 'ava';
import { findingsOf, fixed } from '../../../../fixtures/support/conventions.js';

const path = 'gcc/testsuite/gcc.dg/tags-1.c';

async function rulesFor(text, options = { path }) {
  return (await findingsOf(`${text}\n`, options)).map(({ rule }) => rule.replace('testsuite/', ''));
}

const silent = {
  'directive-name': [
    '/* { dg-do compiel } */',
    '/* { dg_do run } */',
    '/* { do-do run } */',
    '/* { dg-do-compile } */',
    '/* { dg error "tag" } */',
    '/* { dg-finale { scan-assembler "irg" } } */',
    '/* { scan-assembler "irg" } */',
  ],
  'directive-spacing': ['/* { dg-do run} */', '// {dg-options "-O2" }', '/* { dg-bogus"tag" } */'],
  'directive-braces': [
    '/* { dg-do compile */',
    '/* { dg-options "-O2 } */',
    '/* dg-error "tag" } */',
    '/* { dg-final { scan-assembler "irg" } } } */',
    '/* { dg-final { scan-assembler\n   "irg" } } */',
    '/* { dg-require-ifunc } */',
    '/* { dg-do run } */ /* { dg-options "-O2" } */',
  ],
  'directive-order': [
    '/* { dg-skip-if "" { *-*-* } } */\n/* { dg-do run } */',
    '/* { dg-additional-options "-g" } */\n/* { dg-options "-O2" } */',
    '/* { dg-additional-sources "b.c" } */\n/* { dg-require-weak "" } */',
  ],
};

test('a directive that does nothing gets one finding, which names the cause', async (t) => {
  for (const [rule, samples] of Object.entries(silent)) {
    for (const text of samples) t.deepEqual(await rulesFor(text), [rule], text);
  }
});

test('sound directives, and talk about them, are left alone', async (t) => {
  for (const text of [
    '/* { dg-do run { target { lp64 && { ! ia32 } } } } */',
    '/* { dg-final { scan-assembler-times {\\tirg\\t[xw]} 2 } } */',
    'int a[] = { 1 }; /* { dg-error "expected \\{" } */',
    '/* { dg-own-directive 1 } */',
    `/* { dg-final { scan-tree-dump ${'['.repeat(1000)} } } */`,
    `/* { dg-options ${'['.repeat(1000)} } */`,
    '/* The dg-error below needs dg-options to stay as it is.  */',
  ]) {
    t.deepEqual(await rulesFor(text), [], text);
  }
  t.deepEqual(await rulesFor('{dg-do run}', { path: 'gcc/testsuite/README' }), []);
});

test("directives are read in each language's tests", async (t) => {
  for (const name of [
    'gcc/testsuite/gfortran.dg/a.f90',
    'gcc/testsuite/rust/a.rs',
    'libstdc++-v3/testsuite/a.cc',
  ]) {
    t.is(await fixed('! {dg-do run}\n', { path: name }), '! { dg-do run }\n');
  }
});
