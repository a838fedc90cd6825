import { LP64, type TypeLayout } from '../layout.js';

/** From the RISC-V psABI's "C/C++ type details". */
export const layout: TypeLayout = {
  ...LP64,
  wideCharacterType: { name: 'int', signed: true },
  unnamedBitFieldsAlign: false,
  vaListDeclaration: 'typedef void *__builtin_va_list;',
};
