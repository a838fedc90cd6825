import type { Probe } from './target.js';

function compiles(code: string, flags?: string): Probe {
  return { action: 'compile', code, flags };
}

function links(code: string, flags?: string): Probe {
  return { action: 'link', code: `${code}\nint main (void) { return 0; }`, flags };
}

/** `condition` is a C constant expression. */
function holds(condition: string): Probe {
  return compiles(`extern char holds[(${condition}) ? 1 : -1];`);
}

/** `condition` is for `#if`. */
export function predefines(condition: string, flags?: string): Probe {
  return compiles(`#if !(${condition})\n#error no\n#endif\nint yes;`, flags);
}

export function runs(declarations: string, condition: string, flags?: string): Probe {
  const code = `${declarations}\nint main (void) { return !(${condition}); }`;
  return { action: 'run', code, flags };
}

function sizes(int: number, long: number, pointer: number): Probe {
  return holds(
    `sizeof (int) == ${int} && sizeof (long) == ${long} && sizeof (void *) == ${pointer}`,
  );
}

function provides(header: string, name: string, flags?: string): Probe {
  return links(`#include <${header}>\nvoid (*address) (void) = (void (*) (void)) ${name};`, flags);
}

function swaps(type: string): Probe {
  return links(`int f (${type} *p) { return __sync_bool_compare_and_swap (p, 0, 1); }`);
}

function floatTypeProbes(): [string, Probe][] {
  return ['16', '32', '64', '128', '32x', '64x', '128x'].flatMap((width) => [
    [`float${width}`, compiles(`_Float${width} f (_Float${width} x) { return x + x; }`)],
    [`float${width}_runtime`, runs(`volatile _Float${width} one = 1;`, 'one + one == 2')],
  ]);
}

function x86Probes(): [string, Probe][] {
  return ['sse', 'sse2', 'sse3', 'ssse3', 'avx', 'avx2', 'avx512f', 'fma'].flatMap((name) => [
    [name, predefines(`__${name.toUpperCase()}__`, `-m${name}`)],
    [`${name}_runtime`, runs('', `__builtin_cpu_supports ("${name}")`, `-m${name}`)],
  ]);
}

const dataModel: Readonly<Record<string, Probe>> = {
  ilp32: sizes(4, 4, 4),
  lp64: sizes(4, 8, 8),
  llp64: sizes(4, 4, 8),
  int16: holds('sizeof (int) == 2'),
  int32: holds('sizeof (int) == 4'),
  int32plus: holds('sizeof (int) >= 4'),
  longlong64: holds('sizeof (long long) == 8'),
  long_neq_int: holds('sizeof (long) != sizeof (int)'),
  short_eq_int: holds('sizeof (short) == sizeof (int)'),
  int_eq_float: holds('sizeof (int) == sizeof (float)'),
  ptr_eq_long: holds('sizeof (void *) == sizeof (long)'),
  ptr32plus: holds('sizeof (void *) >= 4'),
  size20plus: predefines('__SIZE_MAX__ >= 0xfffff'),
  size24plus: predefines('__SIZE_MAX__ >= 0xffffff'),
  size32plus: predefines('__SIZE_MAX__ >= 0xffffffff'),
  double64: holds('sizeof (double) == 8'),
  double64plus: holds('sizeof (double) >= 8'),
  large_double: holds('sizeof (double) > sizeof (float)'),
  large_long_double: holds('sizeof (long double) > sizeof (double)'),
  '4byte_wchar_t': holds('sizeof (__WCHAR_TYPE__) >= 4'),
  unsigned_char: holds('(char) -1 > 0'),
  short_enums: holds('sizeof (enum { only }) < sizeof (int)'),
  default_packed: holds('sizeof (struct { char c; long l; }) == 1 + sizeof (long)'),
  le: predefines('__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__'),
  be: predefines('__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__'),
  ia32: predefines('__i386__'),
  x32: predefines('__x86_64__ && __ILP32__'),
  rv32: predefines('__riscv_xlen == 32'),
  rv64: predefines('__riscv_xlen == 64'),
  rv_float_abi_soft: predefines('__riscv_float_abi_soft'),
  // Its name in GCC 13.
  riscv_vector: predefines('__riscv_v'),
  hard_float: predefines('!__riscv_float_abi_soft && !__SOFTFP__ && !_SOFT_FLOAT'),
  inf: predefines('__DBL_HAS_INFINITY__'),
  nonpic: predefines('!__PIC__'),
  pie_enabled: predefines('__PIE__'),
};

const language: Readonly<Record<string, Probe>> = {
  int128: compiles('__int128 f (__int128 x) { return x * x; }'),
  __float128: compiles('__float128 f (__float128 x) { return x * x; }'),
  dfp: compiles('_Decimal64 f (_Decimal64 x) { return x * x; }'),
  fixed_point: compiles('_Accum f (_Accum x) { return x * x; }'),
  alloca: compiles('void g (void *); void f (int n) { g (__builtin_alloca (n)); }'),
  label_values: compiles('void *f (void) { here: return &&here; }'),
  indirect_jumps: compiles('void f (void **p) { *p = &&here; here: goto *p[1]; }'),
  indirect_calls: compiles('void f (void (*g) (void)) { g (); }'),
  nonlocal_goto: compiles('void f (void **buffer) { __builtin_longjmp (buffer, 1); }'),
  trampolines: compiles(
    'void g (int (*) (void)); void f (int x) { int h (void) { return x; } g (h); }',
  ),
  untyped_assembly: compiles('void g (); void f (void) { g (1); g (1, 2); }'),
  return_address: compiles('void *f (void) { return __builtin_return_address (0); }'),
  global_constructor: compiles('__attribute__ ((constructor)) void f (void) {}'),
  named_sections: compiles('__attribute__ ((section ("named"))) int x;'),
  alias: compiles('void f (void) {} void g (void) __attribute__ ((alias ("f")));'),
  weak: compiles('__attribute__ ((weak)) void f (void) {}'),
  weak_undefined: runs('extern int absent __attribute__ ((weak));', '&absent == 0'),
  ifunc: compiles(
    'void (*r (void)) (void) { return 0; } void f (void) __attribute__ ((ifunc ("r")));',
  ),
  tls: compiles('__thread int x; int f (void) { return x; }'),
  tls_runtime: runs('__thread int x = 1;', 'x == 1'),
  sync_char_short: swaps('short'),
  sync_int_long: swaps('long'),
};

const anyFunction = 'int f (void) { return 0; }';

const options: Readonly<Record<string, Probe>> = {
  fpic: compiles(anyFunction, '-fpic'),
  pie: links('', '-pie -fpie'),
  lto: compiles(anyFunction, '-flto'),
  linker_plugin: links('', '-flto -fuse-linker-plugin'),
  gc_sections: links('', '-Wl,--gc-sections'),
  static: links('', '-static'),
  pthread: compiles(anyFunction, '-pthread'),
  fopenmp: compiles(anyFunction, '-fopenmp'),
  exceptions: compiles(anyFunction, '-fexceptions'),
  scheduling: compiles(anyFunction, '-fschedule-insns'),
  fsanitize_address: links('', '-fsanitize=address'),
  fsanitize_hwaddress: links('', '-fsanitize=hwaddress'),
  // The runtime does not start where the kernel refuses tagged addresses.
  hwaddress_exec: runs('', '1', '-fsanitize=hwaddress'),
  fsanitize_undefined: links('', '-fsanitize=undefined'),
  fstack_protector: links('void f (void) {}', '-fstack-protector-all'),
};

const library: Readonly<Record<string, Probe>> = {
  c99_runtime: provides('math.h', 'roundf', '-lm'),
  fenv: provides('fenv.h', 'fegetround', '-lm'),
  fenv_exceptions: provides('fenv.h', 'feraiseexcept', '-lm'),
  fileio: provides('stdio.h', 'tmpfile'),
  fork: provides('unistd.h', 'fork'),
  mkfifo: provides('sys/stat.h', 'mkfifo'),
  mmap: provides('sys/mman.h', 'mmap'),
  signal: provides('signal.h', 'signal'),
  wchar: provides('wchar.h', 'wcslen'),
  cxa_atexit: links('int __cxa_atexit (); int (*address) () = __cxa_atexit;', '-w'),
  stdint_types: compiles('#include <stdint.h>\nint_least64_t x;'),
  inttypes_types: compiles('#include <inttypes.h>\nimaxdiv_t x;'),
  pthread_h: compiles('#include <pthread.h>\npthread_t x;'),
  glibc: compiles('#include <stdio.h>\nint version = __GLIBC__;'),
};

/** Effective targets for projects without a `lib/target-supports.exp` of their own. */
export const builtInProbes: Readonly<Record<string, Probe>> = {
  ...dataModel,
  ...language,
  ...options,
  ...library,
  ...Object.fromEntries([...floatTypeProbes(), ...x86Probes()]),
};

/** What each `dg-require-NAME` asks of the target, given its argument. */
export const requirements: Readonly<Record<string, (argument: string) => Probe>> = {
  ...Object.fromEntries(
    [
      ...['alias', 'cxa-atexit', 'fork', 'gc-sections', 'ifunc', 'linker-plugin', 'mkfifo'],
      ...['named-sections', 'weak'],
    ].map((name) => [name, () => builtInProbes[name.replace('-', '_')]]),
  ),
  'weak-override': () => builtInProbes.weak,
  dll: () => compiles('__attribute__ ((dllexport)) int x;'),
  symver: () => compiles('__attribute__ ((symver ("f@VERSION_1"))) void f (void) {}'),
  visibility: (kind) =>
    compiles(`__attribute__ ((visibility ("${kind || 'hidden'}"))) void f (void) {}`),
  profiling: (flags) => links('', flags),
  'stack-check': (kind) => compiles(anyFunction, kind ? `-fstack-check=${kind}` : '-fstack-check'),
  iconv: (charset) => compiles('const char text[] = "a";', `-fexec-charset=${charset}`),
};
