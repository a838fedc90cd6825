import test from 'ava';
import { compileSource, ourAssembly } from '../../../fixtures/support/cross.js';
import { clean, run, summaryOf } from '../../../fixtures/support/memory-errors.js';

const PRELUDE = `typedef __SIZE_TYPE__ size_t;
  void *malloc (size_t), free (void *), *memcpy (void *, const void *, size_t);
  void *memset (void *, int, size_t), *mempcpy (void *, const void *, size_t);
  size_t strlen (const char *);
  int memcmp (const void *, const void *, size_t), strcmp (const char *, const char *);
  int atoi (const char *);
  #define OPAQUE __attribute__ ((noipa))
  OPAQUE static void *hide (void *pointer) { return pointer; }
  OPAQUE static void *block (size_t size) { return memset (malloc (size), 1, size); }
  struct wide { long words[5]; };
  OPAQUE static struct wide make (void) { return (struct wide) { { 1 } }; }
  OPAQUE static int take (struct wide w, int index) { return ((char *) hide (&w))[index]; }
  typedef int four __attribute__ ((vector_size (16)));
  typedef char loose __attribute__ ((vector_size (32), aligned (1)));
  static void touch (char **p) { **p = 1; }`;

const build = (text, ...flags) =>
  ourAssembly({ file: 'a.c', text }, ['-fsanitize=address', '-fchecking', '-g', '-w', ...flags]);

const [heap, stack, scope] = [
  'heap-buffer-overflow',
  'stack-buffer-overflow',
  'stack-use-after-scope',
];

/** Each body is right for n = 0, and has an error of this kind for n = 1. */
const accesses = {
  '*(struct wide *) block (40 - n) = make ();': heap,
  'take (*(struct wide *) block (40 - n), 0);': heap,
  'take (make (), 39 + n);': stack,
  '*(struct wide *) block (40 - n) = (struct wide) { 0 };': heap,
  'struct big { char b[100]; } *p = block (100 - n), *q = block (100); *q = *p;': heap,
  '*(__int128 *) block (16 - n) = 1;': heap,
  '*(long double *) block (16 - n) = 1;': heap,
  '*(_Complex double *) block (16 - n) = 1;': heap,
  'struct __attribute__ ((packed)) { char c; long l; } *p = block (9 - n); p->l = 1;': heap,
  'struct __attribute__ ((packed)) { char c; int b : 20; } *p = block (4 - n); p->b = 1;': heap,
  'struct { char c; int b : 8; char last; } *p = block (2 - n); p->b = 1;': heap,
  '__atomic_fetch_add ((int *) block (4 - n), 1, 5);': heap,
  'int old = 0; __atomic_compare_exchange_n ((int *) block (4 - n), &old, 1, 0, 5, 5);': heap,
  '__builtin_add_overflow (n, 1, (int *) block (4 - n));': heap,
  'mempcpy (block (20), block (21), 20 + n);': heap,
  'memcpy (block (8 - n), "12345678", 8);': heap,
  'int *p = (int[]) { 1, 2 }; p[1 + n] = 1;': stack,
  '_Alignas (128) char a[3]; ((char *) hide (a))[2 + n] = 1;': stack,
  'char *p = __builtin_alloca_with_align (3, 1024); p[2 + n] = 1;': `dynamic-${stack}`,
  'char a[3]; int get (int i) { return a[i]; } get (2 + n);': stack,
};

/** Every way into and out of a block. */
const lifetimes = {
  'char *p; for (int i = 0; i < 1 + n; i++) { char a[4]; p = hide (a); *p = 1; } if (n) *p = 1;':
    scope,
  'char *p; for (;;) { char a[4]; p = hide (a); break; } if (n) *p = 1;': scope,
  'char *p; for (int i = 0; i < 2; i += n ? *p = 1 : 1) { char a[4]; p = hide (a); continue; }':
    scope,
  'char *p; { char a[400]; p = hide (a); goto out; } out: if (n) p[399] = 1;': scope,
  'char *p; int k = 0; { char a[4]; in: p = hide (a); *p = 1; } if (!k++) goto in; if (n) *p = 1;':
    scope,
  'char *p; for (int i = 0; i < 2; i++) switch (i) { char a[4]; default: *(p = hide (a)) = 1; } if (n) *p = 1;':
    scope,
  'char *p; int k = 0; void *to = &&in; { char a[4]; in: *(p = hide (a)) = 1; } if (!k++) goto *to; if (n) *p = 1;':
    scope,
  'char *p = ({ char a[4]; hide (a); }); if (n) *p = 1;': scope,
  'struct wide w = ({ struct wide a = make (); hide (&a); a; }); take (w, 39 + n);': stack,
  'char *p; if (p = hide ((char[]) { 1 })) *p = 1; if (n) *p = 1;': scope,
  'char *p; { char a[4], *q __attribute__ ((cleanup (touch))) = p = hide (a); } if (n) *p = 1;':
    scope,
  'for (int i = 1; i < 40; i += 9) { char a[i]; memset (hide (a), 0, i + n); }': `dynamic-${stack}`,
  'char *p = block (1); for (int i = 0; i <= n; i++) { *p = 1; free (p); }': 'heap-use-after-free',
};

/** What the vector unit would do in other ways, were it not for the checks. */
const vectors = {
  'int *a = block (400), *b = block (404); for (int i = 0; i < 100 + n; i++) a[i] += b[i];': heap,
  'static short a[99]; for (int i = 0; i < 99 + n; i++) a[i] = i; hide (a);':
    'global-buffer-overflow',
  'int a[64], s = 0; hide (a); for (int i = 0; i < 64 + n; i++) s += a[i]; hide ((void *) (long) s);':
    stack,
  'char *p = block (50); for (int i = 0; i < 50 + n; i++) p[i] = 0;': heap,
  'four *p = block (32 - n); p[1] += p[0];': heap,
  'loose *p = block (32 - n); *p = *p + 1;': heap,
  'four v = { 1 }; v[3 + n] = 2; hide ((void *) (long) v[0]);': stack,
  'memcpy (block (99), block (100), 99 + n);': heap,
  'memcpy (block (48 - n), block (48), 48);': heap,
  'memset (block (99), 7, 99 + n);': heap,
  'hide ((void *) (long) memcmp (block (40 - n), block (40), 40));': heap,
  'char *p = block (9); p[8] = n; hide ((void *) strlen (p));': heap,
  'char *p = block (9), *q = block (20); p[8] = n; hide ((void *) (long) strcmp (p, q));': heap,
};

function testBodies(title, bodies, ...flags) {
  test(`${flags.join(' ')}: ${title}`, (t) => {
    const functions = Object.keys(bodies).map((body, at) => `void f${at} (int n) { ${body} }`);
    const text = `${PRELUDE}\n${functions.join('\n')}
      void (*const all[]) (int) = { ${functions.map((_, at) => `f${at}`)} };
      int main (int count, char **words) { all[atoi (words[1])] (atoi (words[2])); }`;
    const program = build(text, ...flags);
    Object.entries(bodies).forEach(([body, kind], at) => {
      t.like(run(program, [at, 0], 'detect_leaks=0'), clean, body);
      t.is(summaryOf(run(program, [at, 1], 'detect_leaks=0').log)?.split(' ')[0], kind, body);
    });
  });
}

for (const level of ['-O0', '-O2']) {
  testBodies('each kind of access is checked to its last byte', accesses, level);
  testBodies('an object is accessible just while its block runs', lifetimes, level);
}
testBodies('vectors hide no error', vectors, '-O2', '-march=rv64gcv');
testBodies(
  'the runtime can do the checks',
  accesses,
  '-O1',
  '--param=asan-instrumentation-with-call-threshold=0',
);

test('what gcc lets pass is no error here either', (t) => {
  const text = `${PRELUDE} char *strcpy (char *, const char *);
    int main (void) { char a[] = "ab", *p = hide (a), *blocks[4]; strcpy (a, a); strcpy (p, p);
      for (int i = 0; i < 4; i++) blocks[i] = hide (__builtin_alloca (0));
      return blocks[1] - blocks[0] != blocks[2] - blocks[1]; }`;
  for (const level of ['-O0', '-O2']) t.like(run(build(text, level)), clean);
});

const checksIn = (text, ...flags) => build(text, ...flags).match(/__asan_report_/g)?.length ?? 0;

test('a check goes only if it cannot fail, or if an earlier one covers it', (t) => {
  const counts = {
    'int a[2]; a[1] = c; global[3] = a[1];': 0,
    'global[4] = 1;': 1,
    '*p += 1; *p += 2; *(char *) p = 3;': 1,
    '*(char *) p = 1; *p = 2;': 2,
    'p[0] = 1; p[1] = 2;': 2,
    '*p = 1; other (); *p = 2;': 2,
    '*p = 1; __atomic_thread_fence (5); *p = 2;': 2,
    '*p = 1; if (c) *p = 2;': 1,
    'if (c) *p = 1; *p = 2;': 2,
    'if (c) *p = 1; else { other (); *p = 3; } *p = 2;': 2,
    '*p = 1; while (c--) *p += c;': 1,
    '*p = 1; while (c--) { *p += c; other (); }': 2,
  };
  for (const [body, count] of Object.entries(counts)) {
    const text = `int global[4]; void other (void); void f (int *p, int c) { ${body} }`;
    t.is(checksIn(text, '-O2'), count, body);
  }
});

test('attributes exempt a function, also where it could be inlined', (t) => {
  const counts = {
    no_sanitize_address: 0,
    no_address_safety_analysis: 0,
    '__no_sanitize__ ("address")': 0,
    'no_sanitize ("undefined", "address")': 0,
    'no_sanitize ("thread,address")': 0,
    'no_sanitize ("all")': 0,
    'no_sanitize ("undefined")': 1,
    'no_sanitize ("hwaddress")': 1,
  };
  for (const [attribute, count] of Object.entries(counts)) {
    const text = `static int get (int *) __attribute__ ((${attribute}));
      static int get (int *p) { return *p; } int f (int *p) { return get (p); }`;
    t.is(checksIn(text, '-O2'), count, attribute);
  }
  const exempt = `void g (char *); __attribute__ ((no_sanitize_address))
    void f (int n) { char a[3], b[n]; g (a); g (b); }`;
  t.notRegex(build(exempt), /__asan_(?!init|version)/);
});

test('each parameter switches its part off', (t) => {
  const text = `char global; void g (char *); void *mempcpy (void *, const void *, unsigned long);
    void f (int *p, char *q, int n) { char a[3], b[n]; g (a); g (b); *q = *p; mempcpy (p, q, n); }`;
  const parts = {
    globals: /register_globals/,
    'instrument-allocas': /alloca_poison/,
    'instrument-reads': /report_load/,
    'instrument-writes': /report_store/,
    memintrin: /loadN/,
    stack: /"1 32 3 3 a:2/,
    'use-after-return': /stack_malloc/,
  };
  for (const [name, trace] of Object.entries(parts)) {
    t.regex(build(text), trace);
    t.notRegex(build(text, `--param=asan-${name}=0`), trace);
  }
});

test('flags that cannot be obeyed are refused by name', (t) => {
  const outcome = (flags) => {
    const { status, diagnostics } = compileSource({ file: 'a.c', text: '' }, flags.split(' '));
    return `${status} ${diagnostics[0]?.message ?? ''}`;
  };
  t.regex(outcome('-fsanitize=address,undefined'), /^sorry '-fsanitize=undefined'/);
  t.regex(outcome('-fsanitize=leak'), /^sorry '-fsanitize=leak'/);
  t.regex(outcome('-fsanitize=hwaddress'), /^sorry .* on riscv64-linux-gnu, which cannot tag/);
  t.regex(outcome('-fsanitize=address,hwaddress'), /^error .* incompatible/);
  t.regex(outcome('-fsanitize=pointer-compare'), /^error .* must be combined/);
  t.is(outcome('-fsanitize=address,leak'), 'ok ');
  t.is(outcome('-fsanitize=address,thread -fno-sanitize=all'), 'ok ');
});
