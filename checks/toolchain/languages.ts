import { posix } from 'node:path';

const otherLanguages: Readonly<Record<string, RegExp>> = {
  assembly: /\.(s|S|sx|asm)$/,
  Ada: /\.ad[bs]$/,
  D: /\.d$/,
  Fortran: /\.([fF](90|95|03|08)?)$/,
  Go: /\.go$/,
  'Modula-2': /(^|\/)(m2|libgm2)\/.*\.(mod|def)$/,
  'Objective-C': /\.mm?$/,
  Rust: /\.rs$/,
  "the input of GCC's generators": /(^|\/)gcc\/(config\/.*\.md|.*\.(pd|opt))$/,
  'the input of a parser generator': /\.(y|l|yy|ll)$/,
};

/** The language of a file that a C or C++ compiler takes as a translation unit. */
export function unitLanguage(path: string): 'C' | 'C++' | undefined {
  const extension = posix.extname(path);
  if (extension === '.c') return 'C';
  return ['.cc', '.cpp', '.cxx', '.c++', '.C'].includes(extension) ? 'C++' : undefined;
}

/** The language of a file that ends up as code, by a way that gnit does not follow. */
export function otherLanguage(path: string): string | undefined {
  return Object.keys(otherLanguages).find((language) => otherLanguages[language].test(path));
}

export function isHeader(path: string): boolean {
  return /\.(h|hh|hpp|hxx|H|inc|inl|def|tcc|ipp|tbl)$/.test(path);
}
