export type PairCheck = 'pointer-compare' | 'pointer-subtract';

/** The flags that decide what a program means. */
export interface Language {
  /** The edition of ISO C. */
  standard: 1989 | 1999 | 2011 | 2017 | 2023;
  /** `-std=gnu*` rather than `-std=c*`. */
  gnu: boolean;
  hosted: boolean;
  /** Any `-O` but `-O0`. */
  isOptimizing: boolean;
  trigraphs: boolean;
  digraphs: boolean;
  /** Absent where the target decides. */
  signedChar: boolean | undefined;
  shortEnums: boolean;
  shortWchar: boolean;
  unsignedBitFields: boolean;
  /** Signed arithmetic wraps around. */
  wrapping: boolean;
  strictAliasing: boolean;
  /** Tentative definitions become common symbols. */
  common: boolean;
  gnu89Inline: boolean;
  /** Of the symbols that the unit defines. */
  visibility: string;
  /** Library functions keep their standard meaning, but for those in `ordinaryFunctions`. */
  builtins: boolean;
  readonly ordinaryFunctions: Set<string>;
  sanitizer: 'address' | 'hwaddress' | undefined;
  /** The sanitizer is told where the lifetime of each variable starts and ends. */
  marksScopes: boolean;
  pairChecks: readonly PairCheck[];
}

export function defaultLanguage(): Language {
  return {
    standard: 2017,
    gnu: true,
    hosted: true,
    isOptimizing: false,
    trigraphs: false,
    digraphs: true,
    signedChar: undefined,
    shortEnums: false,
    shortWchar: false,
    unsignedBitFields: false,
    wrapping: false,
    strictAliasing: true,
    common: false,
    gnu89Inline: false,
    visibility: 'default',
    builtins: true,
    ordinaryFunctions: new Set(),
    sanitizer: undefined,
    marksScopes: false,
    pairChecks: [],
  };
}
