import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { installedPath } from '../checks/installation.js';
import {
  announcedDiagnostics,
  faultyFile,
  reportedDiagnostics,
  selfCheckingPrograms,
} from '../fixtures/support/c-sources.js';
import { compileSource, ourAssembly } from '../fixtures/support/cross.js';
import { formatDiagnostic } from './compilation.js';
import { limits } from './frontend/limits.js';
import { simulate } from './simulator/simulate.js';

const compileText = (text, ...flags) => compileSource({ file: 'a.c', text }, flags);
const assemblyOf = (text, ...flags) => ourAssembly({ file: 'a.c', text }, flags);
const messagesOf = (text, ...flags) =>
  compileText(text, ...flags).diagnostics.map(formatDiagnostic);
const preprocessed = (text, ...flags) =>
  assemblyOf(text, '-E', '-P', ...flags)
    .replace(/\s+/g, ' ')
    .trim();
const holds = (condition, ...flags) =>
  messagesOf(`_Static_assert (${condition}, "");`, ...flags).length === 0;

function run(text) {
  const { ending, output } = simulate({ units: [{ name: 'a.s', text }], arguments: ['a'] });
  return { status: ending.status ?? ending.message, output: Buffer.from(output).toString() };
}

for (const [name, file] of selfCheckingPrograms) {
  test(`${name} passes its own checks`, (t) => {
    for (const level of ['-O0', '-O2']) {
      t.deepEqual(
        run(ourAssembly({ file }, [level, '-fchecking'])),
        { status: 0, output: '' },
        level,
      );
    }
  });
}

test('each mistake in a file gets one message, and the next is still found', (t) => {
  const { status, diagnostics } = compileSource({ file: faultyFile }, []);
  t.is(status, 'error');
  t.deepEqual(
    reportedDiagnostics(diagnostics.map(formatDiagnostic).join('\n')),
    announcedDiagnostics(),
  );
});

test('a message has the place that #line, tabs and spliced lines give it', (t) => {
  t.deepEqual(messagesOf('#line 40 "b.y"\nint a = \\\n\tb;'), [
    "b.y:41:9: error: 'b' undeclared here (not in a function)",
  ]);
  t.deepEqual(messagesOf('#include "gone.h"'), [
    'a.c:1:10: fatal error: gone.h: No such file or directory',
  ]);
});

test('flags turn warnings off, or into errors', (t) => {
  const statusWith = (...flags) => {
    const { status, diagnostics } = compileText('int f (void) { return g (); }', ...flags);
    return `${status} ${diagnostics.length}`;
  };
  t.is(statusWith(), 'ok 1');
  for (const flag of ['-w', '-std=c89', '-Wno-implicit-function-declaration'])
    t.is(statusWith(flag), 'ok 0');
  for (const flag of ['-Werror', '-pedantic-errors', '-Werror=implicit-function-declaration']) {
    t.is(statusWith(flag), 'error 1');
  }
});

test('what is missing is a sorry, and gives no code', (t) => {
  const sources = [
    '_Decimal32 d;',
    'int g (); extern inline __attribute__ ((gnu_inline)) int f (int a, ...) { return g (__builtin_va_arg_pack ()); }',
    'char *text = R"(raw)";',
    'void f (void) { asm goto ("" :::: out); out:; }',
    'void *f (int a) { int g (void) { return a; } return g; }',
    'void f (void) { __label__ out; void g (void) { goto out; } out:; }',
    'struct __attribute__ ((scalar_storage_order ("big-endian"))) s { int a; };',
    'void f (void) { __builtin_apply_args (); }',
    '_Atomic __int128 a; void f (void) { a++; }',
  ];
  for (const source of sources)
    t.like(compileText(source), { status: 'sorry', output: '' }, source);
  t.deepEqual(messagesOf('', '-ftrapv'), [
    "gnit cc: sorry, unimplemented: command-line option '-ftrapv'",
  ]);
});

test('flags that change meaning are honored', (t) => {
  const effects = {
    '-fsigned-char': '(char) 255 < 0',
    '-fshort-enums': 'sizeof (enum { a = 200 }) == 1',
    '-fshort-wchar': "sizeof L'a' == 2",
    '-std=c2x': "1'0 == 10 && sizeof true == 1",
    '-DA=3': 'A == 3',
  };
  for (const [flag, condition] of Object.entries(effects)) {
    t.deepEqual([holds(condition), holds(condition, flag)], [false, true], flag);
  }
  const statusOf = (body, ...flags) =>
    run(assemblyOf(`volatile int most = 2147483647; int main (void) { ${body} }`, '-O2', ...flags))
      .status;
  t.is(statusOf('int a = most; return a + 1L > (long) (a + 1);', '-fwrapv'), 1);
  t.is(
    statusOf(
      'typedef signed S; struct { int a : 2; S b : 2; } s = { most, most }; return s.a + s.b;',
      '-funsigned-bitfields',
    ),
    2,
  );
  t.regex(assemblyOf('int a;', '-fcommon'), /\.comm\s+a,/);
  t.regex(assemblyOf('int a;', '-fvisibility=hidden'), /\.hidden\s+a/);
  const inline = 'inline int f (void) { return 1; }';
  t.notRegex(assemblyOf(inline), /^f:/m);
  t.regex(assemblyOf(inline, '-fgnu89-inline'), /^f:/m);
});

test('types tell the optimizer what cannot overlap, unless a union or a flag says otherwise', (t) => {
  const reloads = (declarations, access, ...flags) => {
    const source = `${declarations}; int f (int *a, T *b) { *a = 1; ${access} = 2; return *a; }`;
    return /\blw\b/.test(assemblyOf(source, '-O2', ...flags));
  };
  t.false(reloads('typedef short T', '*b'));
  t.true(reloads('typedef short T', '*b', '-fno-strict-aliasing'));
  t.true(reloads('typedef short __attribute__ ((may_alias)) T', '*b'));
  t.true(reloads('typedef union { int a; short b[2]; } T', 'b->b[1]'));
  t.true(reloads('typedef char T', '*b'));
});

test('the everyday parts of C23 work', (t) => {
  const source = `
    enum small : unsigned char { one = 1 };
    constexpr int length = 2 + one;
    [[nodiscard]] static bool is_null (void *pointer, int) { return pointer == nullptr; }
    int main ()
    {
      auto half = 0.5f;
      alignas (32) typeof_unqual (length) array[length] = {};
      static_assert (sizeof (enum small) + sizeof half + sizeof array == 17);
      switch (one) { case length - 2: [[fallthrough]]; default: int extra = 0b100; array[0] = extra; }
      return array[0] + array[2] + is_null (nullptr, 0) + (long) array % 32;
    }`;
  t.is(run(assemblyOf(source, '-std=c2x')).status, 5);
});

test('macros expand as the standard says', (t) => {
  t.is(preprocessed('#define a a + b\n#define b a\na'), 'a + a');
  t.is(preprocessed('#define s(x) #x\n#define e(x) s(x)\ne( __LINE__  "\\n" )'), '"3 \\"\\\\n\\""');
  t.is(preprocessed('#define j(a, b) a ## b\n#define xy 1\nj(x, y) j(, z) j(<, <)'), '1 z <<');
  t.is(
    preprocessed('#define f(a, ...) g(a, ## __VA_ARGS__) __VA_OPT__(!)\nf(1) f(1, 2)'),
    'g(1) g(1, 2) !',
  );
  t.is(preprocessed('#define f 2\n%:define g\n0x1p+f', '-std=c89'), '%:define g 0x1p+2');
  t.is(preprocessed('#define m -\n-m m'), '- - -');
  t.is(preprocessed('#if -1 > 0u && (1 || 1 / 0) && !defined x\nyes\n#elif (\n#endif'), 'yes');
  const questions =
    '__has_builtin (__builtin_clz) __has_builtin (__builtin_apply) __has_attribute (ifunc)';
  t.is(
    preprocessed(`${questions} __has_attribute (__packed__) __has_include (<stdio.h>)`),
    '1 0 0 1 1',
  );
});

test('a source gives the same code however it was saved', (t) => {
  const source = '#define TEXT \\\n "é"\nconst char *text = TEXT; // comment\n';
  const saved = [
    `\ufeff${source}`,
    source.replaceAll('\n', '\r\n'),
    Buffer.from(`\ufeff${source}`, 'utf16le'),
  ];
  for (const text of saved) t.is(assemblyOf(text), assemblyOf(source));
});

test('every shipped header stands alone, in every dialect', (t) => {
  const folder = installedPath('codegen-core/runtime/include');
  for (const header of readdirSync(folder, { recursive: true }).filter((path) =>
    path.endsWith('.h'),
  )) {
    for (const dialect of ['-std=gnu89', '-std=c2x']) {
      t.deepEqual(messagesOf(`#include <${header}>`, dialect, '-fsyntax-only'), [], header);
    }
  }
});

test('editing one function changes no text of another', (t) => {
  const body = (text) => `{
    static int count; static void *place = &&again; int table[12] = { 1, 2, 3, 4, 5, 6, 7, 8, 9, 10 };
    again: switch (a) { case 1: case 2: puts ("${text}"); case 3: return 1.5 * a; case 5: goto *place; }
    return count++ + table[a];
  }`;
  const lastFunction = (first, level) => {
    const source = `int puts (); int first (int a) ${first} int last (int a) ${body('last')}`;
    return /^last:[^]*?\.size\s+last,/m.exec(assemblyOf(source, level))[0];
  };
  for (const level of ['-O0', '-O2'])
    t.is(lastFunction(body('first'), level), lastFunction('{ return 0; }', level));
});

test('deep nesting works up to its limit, and is refused past it', (t) => {
  const nest = (open, middle, close) => (depth) =>
    open.repeat(depth) + middle + close.repeat(depth);
  const returning = (make) => (depth) => `int f (int a) { return ${make(depth)}; }`;
  const shapes = [
    returning(nest('(a + ', 'a', ')')),
    returning(nest('f (', 'a', ')')),
    returning(nest('- ', 'a', '')),
    returning(nest('a = ', 'a', '')),
    returning(nest('a ? a : ', 'a', '')),
    (depth) => `void f (int a) { ${nest('while (a) ', ';', '')(depth)} }`,
    (depth) => `void f (void) ${nest('{', '', '}')(depth)}`,
    (depth) => `int ${nest('(*', 'a', ')')(depth)};`,
    (depth) => `int a = ${nest('{', '1', '}')(depth)};`,
    (depth) => `${nest('struct { ', 'int a;', '} a;')(depth)}`,
  ];
  for (const shape of shapes) {
    t.is(compileText(shape(limits.nesting - 4)).status, 'ok', shape(2));
    t.regex(
      messagesOf(shape(20_000)).join(),
      /^a\.c:1:\d+: sorry.*more than 256 levels deep$/,
      shape(2),
    );
  }
  const chain = (length) => `int f (char a) { return a${' + a'.repeat(length)}; }`;
  t.is(compileText(chain(limits.operatorChain)).status, 'ok');
  t.regex(messagesOf(chain(limits.operatorChain + 1)).join(), /operators in a row$/);
});

test('long lists are not nesting', (t) => {
  const many = (item) => Array.from({ length: 3000 }, (_, index) => item(index)).join('');
  const source = `int f (int a) {
    ${many((index) => `if (a == ${index}) return 1; else `)}
    switch (a) { ${many((index) => `case ${index}: `)} return ${many(() => 'a, ')} a; }
  }`;
  t.is(compileText(source).status, 'ok');
});

test('damaged sources get errors, and never crash the compiler', (t) => {
  const texts = [...selfCheckingPrograms.values()].map((file) =>
    assemblyOf(
      readFileSync(file, 'utf8').replace('"check.h"', `"${dirname(file)}/check.h"`),
      '-E',
      '-P',
    ).split(/(?<=\W)/),
  );
  const edit = fc.tuple(fc.nat(), fc.nat(3), fc.nat());
  const damage = fc.property(
    fc.constantFrom(...texts),
    fc.array(fc.noBias(edit), { maxLength: 3 }),
    (pieces, edits) => {
      const damaged = [...pieces];
      for (const [where, length, from] of edits) {
        damaged.splice(-(where % (pieces.length >> 1)), length, pieces[from % pieces.length]);
      }
      const { status, diagnostics } = compileText(damaged.join(''), '-w', '-fchecking');
      t.not(status, 'crash', diagnostics.at(-1)?.message);
    },
  );
  fc.assert(damage, { seed: 1, numRuns: 40 });
});
