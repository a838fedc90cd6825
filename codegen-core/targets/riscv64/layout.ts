import type { TypeLayout } from '../layout.js';

/** LP64, from the RISC-V psABI's "C/C++ type details". */
export const layout: TypeLayout = {
  addressType: 'i64',
  integers: {
    short: { size: 2, alignment: 2 },
    int: { size: 4, alignment: 4 },
    long: { size: 8, alignment: 8 },
    'long long': { size: 8, alignment: 8 },
    __int128: { size: 16, alignment: 16 },
  },
  pointer: { size: 8, alignment: 8 },
  longDouble: 'f128',
  charIsSigned: false,
  sizeType: { name: 'long', signed: false },
  pointerDifferenceType: { name: 'long', signed: true },
  wideCharacterType: { name: 'int', signed: true },
  biggestAlignment: 16,
  unnamedBitFieldsAlign: false,
  vaListDeclaration: 'typedef void *__builtin_va_list;',
};
