import { BackendError } from '../../ir/errors.js';

/** The extensions of RV64GC in canonical order, with their major and minor versions. */
export const EXTENSIONS: readonly (readonly [string, number, number])[] = [
  ['i', 2, 1],
  ['m', 2, 0],
  ['a', 2, 1],
  ['f', 2, 2],
  ['d', 2, 2],
  ['c', 2, 0],
  ['zicsr', 2, 0],
  ['zifencei', 2, 0],
];

const RV64GC = /^-march=rv64(g|imafd)c(_zicsr)?(_zifencei)?$/;

/** These choose among sequences that mean the same, or state what holds anyway. */
const HARMLESS =
  /^-m(abi=lp64d|tune=.*|cmodel=med(low|any)|little-endian|f?div|branch-cost=\d+|small-data-limit=\d+|(no-)?(relax|plt|explicit-relocs|save-restore|shorten-memrefs|riscv-attribute))$/;

export interface MachineSettings {
  readonly strictAlignment: boolean;
}

export function parseMachineFlags(flags: readonly string[]): MachineSettings {
  let strictAlignment = true;
  for (const flag of flags) {
    if (flag === '-mstrict-align') strictAlignment = true;
    else if (flag === '-mno-strict-align') strictAlignment = false;
    else if (!RV64GC.test(flag) && !HARMLESS.test(flag)) {
      const supported = 'the RISC-V target is -march=rv64gc -mabi=lp64d';
      throw new BackendError('sorry', `'${flag}' is not supported: ${supported}`);
    }
  }
  return { strictAlignment };
}
