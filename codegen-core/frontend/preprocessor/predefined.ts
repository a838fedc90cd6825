/** The macros of gcc 12 on GNU/Linux. Whatever describes a type is derived from the target's layout. */
import { floatFormats } from '../constants/floating.js';
import type { Language } from '../language.js';
import type { Session } from '../session.js';
import type { TypeTable } from '../types/type-table.js';
import type { FloatingType, IntegerType } from '../types/type.js';

type Macros = Record<string, string | number | false>;

/** The flags that only show in macros, as far as the front end goes. */
export interface CodeOptions {
  readonly optimization: string;
  readonly positionIndependence: 'none' | 'executable' | 'library';
  /** The `-f` flags in their order, without the prefix. */
  readonly switches: readonly string[];
}

const fixedMacros: Macros = {
  __STDC__: 1,
  __GNUC__: 12,
  __GNUC_MINOR__: 2,
  __GNUC_PATCHLEVEL__: 0,
  __VERSION__: '"12.2.0 (gnit)"',
  __gnit__: 1,
  // Fixed, so that two builds of one source never differ.
  __DATE__: '"Jan  1 1970"',
  __TIME__: '"00:00:00"',
  __TIMESTAMP__: '"Thu Jan  1 00:00:00 1970"',
  __ELF__: 1,
  __linux: 1,
  __linux__: 1,
  __gnu_linux__: 1,
  __unix: 1,
  __unix__: 1,
  __USER_LABEL_PREFIX__: '',
  __REGISTER_PREFIX__: '',
  __CHAR_BIT__: 8,
  __ORDER_LITTLE_ENDIAN__: 1234,
  __ORDER_BIG_ENDIAN__: 4321,
  __ORDER_PDP_ENDIAN__: 3412,
  __BYTE_ORDER__: '__ORDER_LITTLE_ENDIAN__',
  __FLOAT_WORD_ORDER__: '__ORDER_LITTLE_ENDIAN__',
  __FLT_RADIX__: 2,
  __FLT_EVAL_METHOD__: 0,
  __FLT_EVAL_METHOD_TS_18661_3__: 0,
  __DECIMAL_DIG__: '__LDBL_DECIMAL_DIG__',
  __ATOMIC_RELAXED: 0,
  __ATOMIC_CONSUME: 1,
  __ATOMIC_ACQUIRE: 2,
  __ATOMIC_RELEASE: 3,
  __ATOMIC_ACQ_REL: 4,
  __ATOMIC_SEQ_CST: 5,
  __GCC_ATOMIC_TEST_AND_SET_TRUEVAL: 1,
};

const versions = {
  1989: false,
  1999: '199901L',
  2011: '201112L',
  2017: '201710L',
  2023: '202311L',
} as const;

function dialectMacros(language: Language, code: CodeOptions): Macros {
  const { standard, gnu, hosted, gnu89Inline, isOptimizing } = language;
  const isIndependent = code.positionIndependence !== 'none';
  const isExecutable = code.positionIndependence === 'executable';
  return {
    __STDC_VERSION__: versions[standard],
    __STDC_HOSTED__: Number(hosted),
    __STDC_UTF_16__: 1,
    __STDC_UTF_32__: 1,
    __STRICT_ANSI__: !gnu && 1,
    linux: gnu && 1,
    unix: gnu && 1,
    [gnu89Inline ? '__GNUC_GNU_INLINE__' : '__GNUC_STDC_INLINE__']: 1,
    [isOptimizing ? '__OPTIMIZE__' : '__NO_INLINE__']: 1,
    __OPTIMIZE_SIZE__: code.optimization === 's' && 1,
    __SANITIZE_ADDRESS__: language.sanitizer === 'address' && 1,
    __SANITIZE_HWADDRESS__: language.sanitizer === 'hwaddress' && 1,
    __PIC__: isIndependent && 2,
    __pic__: isIndependent && 2,
    __PIE__: isExecutable && 2,
    __pie__: isExecutable && 2,
  };
}

function mathMacros({ switches }: CodeOptions): Macros {
  const says = (flag: string): boolean =>
    switches.findLast((other) => other.replace(/^no-/, '') === flag.replace(/^no-/, '')) === flag;
  const [isFinite, reorders] = [says('finite-math-only'), says('associative-math')];
  const conformance = isFinite || reorders || says('no-signed-zeros') ? 0 : 2;
  const liberties = {
    __NO_MATH_ERRNO__: says('no-math-errno') && 1,
    __NO_SIGNED_ZEROS__: says('no-signed-zeros') && 1,
    __NO_TRAPPING_MATH__: says('no-trapping-math') && 1,
  };
  return {
    ...liberties,
    __ASSOCIATIVE_MATH__: reorders && 1,
    __FAST_MATH__: isFinite && reorders && Object.values(liberties).every(Boolean) && 1,
    __FINITE_MATH_ONLY__: Number(isFinite),
    __GCC_IEC_559: conformance,
    __GCC_IEC_559_COMPLEX: conformance,
  };
}

/** The integer types that have macros, by the macros' stem. */
function integerTypes(types: TypeTable): Record<string, IntegerType> {
  const [signedChar, short, int, long, longLong] = types.signed;
  const family: Record<string, IntegerType> = {
    INTMAX: types.ofSize(8, true),
    INTPTR: types.pointerDifference,
  };
  for (const bits of [8, 16, 32, 64]) {
    family[`INT${bits}`] = family[`INT_LEAST${bits}`] = types.ofSize(bits / 8, true);
    family[`INT_FAST${bits}`] =
      bits === 8 ? signedChar : types.ofSize(Math.max(bits / 8, long.size), true);
  }
  for (const [stem, type] of Object.entries(family)) {
    family[`U${stem}`] = types.withSignedness(type, false);
  }
  return {
    ...family,
    SCHAR: signedChar,
    SHRT: short,
    INT: int,
    LONG: long,
    LONG_LONG: longLong,
    SIZE: types.size,
    PTRDIFF: types.pointerDifference,
    WCHAR: types.wideCharacter,
    WINT: types.withSignedness(int, false),
    SIG_ATOMIC: int,
    CHAR16: types.character('u'),
    CHAR32: types.character('U'),
  };
}

function integerMacros(stem: string, type: IntegerType, types: TypeTable): Macros {
  const longs = type.rank - types.int.rank;
  const suffix = longs < 0 ? '' : (type.isSigned ? '' : 'U') + 'L'.repeat(longs);
  const maximum = (1n << BigInt(type.bits - Number(type.isSigned))) - 1n;
  const minimum = type.isSigned ? `(-__${stem}_MAX__ - 1)` : `0${suffix}`;
  return {
    [`__${stem}_TYPE__`]: type.name,
    [`__${stem}_WIDTH__`]: type.bits,
    [`__${stem}_MAX__`]: `0x${maximum.toString(16)}${suffix}`,
    [`__${stem}_MIN__`]: /^(?:W|SIG_)/.test(stem) && minimum,
    [`__${stem}_C(c)`]: /INT(?:\d|MAX)/.test(stem) && (suffix ? `c ## ${suffix}` : 'c'),
  };
}

/** C17 5.2.4.2.2. The limits are written in hexadecimal, which is exact. */
function floatingMacros(stem: string, { format }: FloatingType, suffix: string): Macros {
  const { precision, exponentBits } = floatFormats[format];
  const maximumExponent = 2 ** (exponentBits - 1);
  const minimumExponent = 3 - maximumExponent;
  const allOnes = ((1n << BigInt(precision)) - 1n).toString(16);
  const maximum = `0x${allOnes}p${maximumExponent - precision}${suffix}`;
  const values = {
    MANT_DIG: precision,
    DIG: Math.floor((precision - 1) * Math.log10(2)),
    DECIMAL_DIG: Math.ceil(1 + precision * Math.log10(2)),
    MIN_EXP: `(${minimumExponent})`,
    MAX_EXP: maximumExponent,
    MIN_10_EXP: `(${Math.ceil((minimumExponent - 1) * Math.log10(2))})`,
    MAX_10_EXP: Math.floor(maximumExponent * Math.log10(2)),
    MAX: maximum,
    NORM_MAX: maximum,
    MIN: `0x1p${minimumExponent - 1}${suffix}`,
    EPSILON: `0x1p${1 - precision}${suffix}`,
    DENORM_MIN: `0x1p${minimumExponent - precision}${suffix}`,
    HAS_DENORM: 1,
    HAS_INFINITY: 1,
    HAS_QUIET_NAN: 1,
  };
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [`__${stem}_${name}__`, value]),
  );
}

function layoutMacros(types: TypeTable): Macros {
  const { integers, pointer, biggestAlignment } = types.layout;
  const isLp64 = integers.int.size === 4 && integers.long.size === 8 && pointer.size === 8;
  const lockFree = [
    'BOOL',
    'CHAR',
    'CHAR16_T',
    'CHAR32_T',
    'WCHAR_T',
    'SHORT',
    'INT',
    'LONG',
    'LLONG',
    'POINTER',
  ];
  return {
    _LP64: isLp64 && 1,
    __LP64__: isLp64 && 1,
    __CHAR_UNSIGNED__: !types.char.isSigned && 1,
    __BIGGEST_ALIGNMENT__: biggestAlignment,
    __SIZEOF_SHORT__: integers.short.size,
    __SIZEOF_INT__: integers.int.size,
    __SIZEOF_LONG__: integers.long.size,
    __SIZEOF_LONG_LONG__: integers['long long'].size,
    __SIZEOF_INT128__: integers.__int128.size,
    __SIZEOF_POINTER__: pointer.size,
    __SIZEOF_SIZE_T__: types.size.size,
    __SIZEOF_PTRDIFF_T__: types.pointerDifference.size,
    __SIZEOF_WCHAR_T__: types.wideCharacter.size,
    __SIZEOF_WINT_T__: integers.int.size,
    __SIZEOF_FLOAT__: types.floating('float').size,
    __SIZEOF_DOUBLE__: types.double.size,
    __SIZEOF_LONG_DOUBLE__: types.floating('long double').size,
    __GCC_HAVE_SYNC_COMPARE_AND_SWAP_4: 1,
    __GCC_HAVE_SYNC_COMPARE_AND_SWAP_8: pointer.size >= 8 && 1,
    ...Object.fromEntries(lockFree.map((stem) => [`__GCC_ATOMIC_${stem}_LOCK_FREE`, 2])),
  };
}

/** The groups of macros that describe one type, by their stem. */
function typeGroups(types: TypeTable): Map<string, () => Macros> {
  const groups = new Map<string, () => Macros>();
  for (const [stem, type] of Object.entries(integerTypes(types))) {
    groups.set(stem, () => integerMacros(stem, type, types));
  }
  const addFloating = (stem: string, name: string, suffix: string): unknown =>
    groups.set(stem, () => floatingMacros(stem, types.floating(name), suffix));
  addFloating('FLT', 'float', 'F');
  addFloating('DBL', 'double', '');
  addFloating('LDBL', 'long double', 'L');
  for (const width of ['32', '64', '128', '32x', '64x']) {
    addFloating(`FLT${width.toUpperCase()}`, `_Float${width}`, `F${width}`);
  }
  return groups;
}

/** There are hundreds and a unit uses few, so the macros of a type are worked out on demand. */
export class PredefinedMacros {
  private readonly definitions = new Map<string, string>();
  private readonly pending: Map<string, () => Macros>;

  constructor({ target, types, language }: Session, code: CodeOptions) {
    const always = [
      fixedMacros,
      dialectMacros(language, code),
      mathMacros(code),
      layoutMacros(types),
      target.macros,
    ];
    for (const macros of always) this.add(macros);
    this.pending = typeGroups(types);
  }

  /** What follows the name in its `#define`. */
  definitionOf(name: string): string | undefined {
    if (name.startsWith('__') && name.charCodeAt(2) < 'a'.charCodeAt(0)) {
      for (let end = name.indexOf('_', 2); end > 0; end = name.indexOf('_', end + 1)) {
        this.workOut(name.slice(2, end));
      }
    }
    return this.definitions.get(name);
  }

  names(): string[] {
    for (const stem of this.pending.keys()) this.workOut(stem);
    return [...this.definitions.keys()];
  }

  private workOut(stem: string): void {
    const group = this.pending.get(stem);
    if (group && this.pending.delete(stem)) this.add(group());
  }

  private add(macros: Macros): void {
    for (const [head, value] of Object.entries(macros)) {
      const [name] = head.split('(');
      if (value !== false) this.definitions.set(name, `${head.slice(name.length)} ${value}`);
    }
  }
}
