import type { Language } from '../language.js';
import type { NameTable } from '../preprocessor/token.js';

function words(list: string): string[] {
  return list.trim().split(/\s+/);
}

export const basicTypeKeywords: ReadonlySet<string> = new Set(
  words(`void char short int long float double signed unsigned _Bool _Complex __int128
    _Float32 _Float64 _Float128 _Float32x _Float64x`),
);

export const missingTypeKeywords: ReadonlySet<string> = new Set(
  words('_Float16 _Decimal32 _Decimal64 _Decimal128 _BitInt _Imaginary _Fract _Accum _Sat'),
);

/** What a type name can start with. */
export const typeKeywords: ReadonlySet<string> = new Set([
  ...basicTypeKeywords,
  ...missingTypeKeywords,
  ...words(`struct union enum typeof typeof_unqual __auto_type const volatile restrict _Atomic
    _Alignas __attribute__`),
]);

/** What a declaration can start with besides. */
export const storageKeywords: ReadonlySet<string> = new Set(
  words('typedef extern static auto register _Thread_local constexpr inline _Noreturn'),
);

const otherKeywords = words(`break case continue default do else for goto if return switch while
  sizeof _Alignof _Generic _Static_assert __extension__ __label__ __real__ __imag__
  __builtin_va_arg __builtin_offsetof __builtin_types_compatible_p __builtin_choose_expr
  __builtin_convertvector`);

/** Each of these can also be written `__word` and `__word__`, in every dialect. */
const underscored = {
  asm: 'asm',
  typeof: 'typeof',
  typeof_unqual: 'typeof_unqual',
  inline: 'inline',
  restrict: 'restrict',
  const: 'const',
  volatile: 'volatile',
  signed: 'signed',
  complex: '_Complex',
  alignof: '_Alignof',
  attribute: '__attribute__',
  real: '__real__',
  imag: '__imag__',
  int128: '__int128',
};

const sinceC23 = {
  bool: '_Bool',
  alignas: '_Alignas',
  alignof: '_Alignof',
  static_assert: '_Static_assert',
  thread_local: '_Thread_local',
  true: 'true',
  false: 'false',
  nullptr: 'nullptr',
};

export function defineKeywords(names: NameTable, { standard, gnu }: Language): void {
  const define = (spelling: string, keyword: string, isReserved = true): void => {
    names.intern(spelling).keyword = isReserved ? keyword : undefined;
  };
  for (const keyword of [...typeKeywords, ...storageKeywords, ...otherKeywords]) {
    define(keyword, keyword);
  }
  for (const [word, keyword] of Object.entries(underscored)) {
    define(`__${word}`, keyword);
    define(`__${word}__`, keyword);
  }
  for (const [word, keyword] of Object.entries(sinceC23)) define(word, keyword, standard >= 2023);
  define('__thread', '_Thread_local');
  define('asm', 'asm', gnu);
  define('inline', 'inline', gnu || standard >= 1999);
  define('restrict', 'restrict', standard >= 1999);
  define('typeof', 'typeof', gnu || standard >= 2023);
  define('typeof_unqual', 'typeof_unqual', standard >= 2023);
  define('constexpr', 'constexpr', standard >= 2023);
}
