import type { Target, TargetOptions } from '../target.js';
import { layout } from './layout.js';

export function describeRiscv64(_options: TargetOptions): Target {
  const macros = {
    __riscv: '1',
    __riscv_xlen: '64',
    __riscv_flen: '64',
    __riscv_float_abi_double: '1',
  };
  return { triple: 'riscv64-linux-gnu', layout, macros };
}
