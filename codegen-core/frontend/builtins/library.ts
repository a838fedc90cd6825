/** The functions whose prototypes the compiler knows. */
import type { Session } from '../session.js';

const prefix = '__builtin_';

/** Each prototype, as a type name, with the functions that have it. */
type Prototypes = Readonly<Record<string, string>>;

const library: Prototypes = {
  'void (void)': 'abort',
  'void (int)': 'exit _exit _Exit',
  'void (void *)': 'free',
  'void *(size_t)': 'malloc alloca',
  'void *(size_t, size_t)': 'calloc aligned_alloc',
  'void *(void *, size_t)': 'realloc',
  'void *(void *, const void *, size_t)': 'memcpy memmove mempcpy',
  'void *(void *, int, size_t)': 'memset',
  'void *(const void *, int, size_t)': 'memchr',
  'int (const void *, const void *, size_t)': 'memcmp bcmp',
  'void (void *, size_t)': 'bzero',
  'void (const void *, void *, size_t)': 'bcopy',
  'size_t (const char *)': 'strlen',
  'size_t (const char *, size_t)': 'strnlen',
  'size_t (const char *, const char *)': 'strspn strcspn',
  'int (const char *, const char *)': 'strcmp strcasecmp',
  'int (const char *, const char *, size_t)': 'strncmp strncasecmp',
  'char *(char *, const char *)': 'strcpy stpcpy strcat',
  'char *(char *, const char *, size_t)': 'strncpy stpncpy strncat',
  'char *(const char *, int)': 'strchr strrchr index rindex',
  'char *(const char *, const char *)': 'strstr strpbrk',
  'char *(const char *)': 'strdup',
  'char *(const char *, size_t)': 'strndup',
  'int (const char *)': 'puts',
  'int (const char *, ...)': 'printf scanf',
  'int (void *, const char *, ...)': 'fprintf fscanf',
  'int (char *, const char *, ...)': 'sprintf',
  'int (const char *, const char *, ...)': 'sscanf',
  'int (char *, size_t, const char *, ...)': 'snprintf',
  'int (const char *, __builtin_va_list)': 'vprintf',
  'int (void *, const char *, __builtin_va_list)': 'vfprintf',
  'int (char *, const char *, __builtin_va_list)': 'vsprintf',
  'int (char *, size_t, const char *, __builtin_va_list)': 'vsnprintf',
  'int (int, void *)': 'fputc putc',
  'int (const char *, void *)': 'fputs',
  'size_t (const void *, size_t, size_t, void *)': 'fwrite',
  'int (int)': `abs ffs putchar isalnum isalpha isascii isblank iscntrl isdigit isgraph islower
    isprint ispunct isspace isupper isxdigit toascii tolower toupper`,
  'long (long)': 'labs imaxabs',
  'long long (long long)': 'llabs',
  'int (long)': 'ffsl',
  'int (long long)': 'ffsll',
};

/** For each floating type, `real` is that type, and the name takes its suffix. */
const mathematics: Prototypes = {
  'real (real)': `acos acosh asin asinh atan atanh cbrt ceil cos cosh erf erfc exp exp10 exp2 expm1
    fabs floor lgamma log log10 log1p log2 logb nearbyint rint round roundeven sin sinh sqrt tan
    tanh tgamma trunc`,
  'real (real, real)': 'atan2 copysign fdim fmax fmin fmod hypot nextafter pow remainder',
  'real (real, real, real)': 'fma',
  'real (real, real, int *)': 'remquo',
  'real (real, int)': 'ldexp scalbn',
  'real (real, long)': 'scalbln',
  'real (real, int *)': 'frexp',
  'real (real, real *)': 'modf',
  'real (const char *)': 'nan',
  'void (real, real *, real *)': 'sincos',
  'int (real)': 'ilogb finite',
  'long (real)': 'lrint lround',
  'long long (real)': 'llrint llround',
  'real (_Complex real)': 'cabs carg creal cimag',
  '_Complex real (_Complex real)': `conj cacos cacosh casin casinh catan catanh ccos ccosh cexp clog
    cproj csin csinh csqrt ctan ctanh`,
  '_Complex real (_Complex real, _Complex real)': 'cpow',
};

/** These exist only with the prefix `__builtin_`. */
const compilerOnly: Prototypes = {
  'void (void)': 'trap unreachable',
  'long (long, long)': 'expect',
  'long (long, long, double)': 'expect_with_probability',
  'void (const void *, ...)': 'prefetch',
  'void *(const void *, size_t, ...)': 'assume_aligned',
  'void *(size_t, size_t)': 'alloca_with_align',
  'void *(unsigned)': 'frame_address return_address',
  'void *(void *)': 'extract_return_addr frob_return_addr',
  'void (void *, void *)': '__clear_cache',
  'int (void *)': 'setjmp',
  'void (void *, int)': 'longjmp',
  'unsigned short (unsigned short)': 'bswap16',
  'unsigned (unsigned)': 'bswap32',
  'unsigned long (unsigned long)': 'bswap64',
  'unsigned __int128 (unsigned __int128)': 'bswap128',
  // What _FORTIFY_SOURCE calls.
  'void *(void *, const void *, size_t, size_t)': '__memcpy_chk __memmove_chk __mempcpy_chk',
  'void *(void *, int, size_t, size_t)': '__memset_chk',
  'char *(char *, const char *, size_t)': '__strcpy_chk __stpcpy_chk __strcat_chk',
  'char *(char *, const char *, size_t, size_t)': '__strncpy_chk __stpncpy_chk __strncat_chk',
  'int (char *, int, size_t, const char *, ...)': '__sprintf_chk',
  'int (char *, size_t, int, size_t, const char *, ...)': '__snprintf_chk',
  'int (char *, int, size_t, const char *, __builtin_va_list)': '__vsprintf_chk',
  'int (char *, size_t, int, size_t, const char *, __builtin_va_list)': '__vsnprintf_chk',
};

const compilerMathematics: Prototypes = {
  'real (void)': 'inf huge_val',
  'real (const char *)': 'nans',
  'real (real, int)': 'powi',
};

/** As `mathematics`, for `int`, `long` and `long long`. */
const compilerIntegers: Prototypes = {
  'int (unsigned integer)': 'clz ctz popcount parity',
  'int (integer)': 'clrsb',
  '_Bool (integer, integer, integer *)': 'sadd%_overflow ssub%_overflow smul%_overflow',
  '_Bool (unsigned integer, unsigned integer, unsigned integer *)':
    'uadd%_overflow usub%_overflow umul%_overflow',
};

const realTypes = {
  '': 'double',
  f: 'float',
  l: 'long double',
  ...Object.fromEntries(
    ['32', '64', '128', '32x', '64x'].map((width) => [`f${width}`, `_Float${width}`]),
  ),
};
const integerTypes = { '': 'int', l: 'long', ll: 'long long' };

interface Known {
  readonly prototype: string;
  /** Its name without the suffix of a type. */
  readonly family: string;
}

function expand(table: Prototypes, types: Record<string, string> = { '': '' }): [string, Known][] {
  return Object.entries(table).flatMap(([generic, names]) =>
    Object.entries(types).flatMap(([suffix, type]) => {
      const prototype = generic.replace(/real|integer/g, type);
      return names.split(/\s+/).map((name): [string, Known] => {
        const [stem, ending = ''] = name.split('%');
        return [stem + suffix + ending, { prototype, family: stem + ending }];
      });
    }),
  );
}

const libraryFunctions = new Map([...expand(library), ...expand(mathematics, realTypes)]);
const compilerFunctions = new Map([
  ...expand(compilerOnly),
  ...expand(compilerMathematics, realTypes),
  ...expand(compilerIntegers, integerTypes),
]);

/** The symbol that a call goes to, if it stays a call. */
export function libraryName(name: string): string {
  return name.startsWith(prefix) ? name.slice(prefix.length) : name;
}

/** `name` is as the source has it. Without the prefix, `-fno-builtin` makes it an ordinary one. */
export function knownFunction({ language }: Session, name: string): Known | undefined {
  const plain = libraryName(name);
  if (plain !== name) return libraryFunctions.get(plain) ?? compilerFunctions.get(plain);
  const isOrdinary = !language.builtins || language.ordinaryFunctions.has(name);
  return isOrdinary ? undefined : libraryFunctions.get(name);
}

export function prototypeOf(session: Session, name: string): string | undefined {
  return knownFunction(session, name)?.prototype.replaceAll('size_t', session.types.size.name);
}

/** As gcc does, this goes by the name, since old code declares these functions for itself. */
export function neverReturns(session: Session, name: string): boolean {
  return /^(?:__builtin_)?(?:abort|exit|_[eE]xit)$/.test(name) && !!knownFunction(session, name);
}

export function returnsTwice(name: string): boolean {
  return /^_{0,2}(?:(?:sig)?setjmp|savectx|vfork|getcontext)$/.test(name);
}
