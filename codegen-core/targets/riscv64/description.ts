import { conditions } from '../operands.js';
import type { Target, TargetOptions } from '../target.js';
import { convention } from './convention.js';
import { EXTENSIONS, parseMachineFlags } from './flags.js';
import { layout } from './layout.js';
import { fitsImmediate, operands } from './operands.js';
import { registers } from './registers.js';
import { RV64GC_RULES } from './rules.js';
import { describeSyntax, inlineAsm, memory } from './syntax.js';

const FEATURES = 'atomic mul div muldiv fdiv fsqrt compressed float_abi_double arch_test'.split(
  ' ',
);

function macros(isPositionIndependent: boolean): Record<string, string> {
  const codeModel = isPositionIndependent ? ['cmodel_medany', 'cmodel_pic'] : ['cmodel_medany'];
  const entries = [
    ['__riscv', '1'],
    ['__riscv_xlen', '64'],
    ['__riscv_flen', '64'],
    ...[...FEATURES, ...codeModel].map((feature) => [`__riscv_${feature}`, '1']),
    ...EXTENSIONS.map(([name, major, minor]) => [
      `__riscv_${name}`,
      `${major * 1e6 + minor * 1e3}`,
    ]),
  ];
  return Object.fromEntries(entries) as Record<string, string>;
}

/** RV64GC with the LP64D ABI, on Linux. */
export function describeRiscv64(options: TargetOptions): Target {
  const { machineFlags, positionIndependence = 'executable' } = options;
  const { strictAlignment } = parseMachineFlags(machineFlags);
  const isPositionIndependent = positionIndependence !== 'none';
  const versions = EXTENSIONS.map(([name, major, minor]) => `${name}${major}p${minor}`);
  return {
    triple: 'riscv64-linux-gnu',
    layout,
    macros: macros(isPositionIndependent),
    positionIndependence,
    registers,
    frame: { pointerOffset: 16, unwindTables: false, dwarfNumber: (register) => register },
    convention,
    patterns: { rules: RV64GC_RULES, operands, conditions, memory },
    costs: {
      fastMisalignedAccess: !strictAlignment,
      piecesPerCopy: options.optimization === 's' ? 3 : 12,
      piecesPerClear: options.optimization === 's' ? 3 : 12,
      multiplySteps: 2,
      jumpTableCases: 5,
      isFreeOffset: fitsImmediate,
      anchorFor: (offset) => (offset + 2048n) & -4096n,
      freeExtension: 'sext',
      slowDivision: true,
      branchCost: 2,
    },
    syntax: describeSyntax(`rv64${versions.join('_')}`, isPositionIndependent),
    inlineAsm,
  };
}
