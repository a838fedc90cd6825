import { LP64 } from '../layout.js';
import { conditions } from '../operands.js';
import { CLASS_SIZE, type Costs, type Target, type TargetOptions } from '../target.js';
import { layOut } from './convention.js';
import { parseMachineFlags } from './flags.js';
import { operands } from './operands.js';
import { registers } from './registers.js';
import { ARMV8_RULES } from './rules.js';
import { describeSyntax, inlineAsm, memory } from './syntax.js';
import { saveVariadicRegisters, VA_LIST_DECLARATION, vaArgAddress, vaStart } from './variadic.js';

/** No `__ARM_NEON`, as there is no `<arm_neon.h>` for code that sees it. */
const MACROS: Target['macros'] = {
  __aarch64__: '1',
  __AARCH64EL__: '1',
  __AARCH64_CMODEL_SMALL__: '1',
  __ARM_64BIT_STATE: '1',
  __ARM_ARCH: '8',
  __ARM_ARCH_8A: '1',
  __ARM_ARCH_ISA_A64: '1',
  __ARM_ARCH_PROFILE: '65',
  __ARM_FEATURE_CLZ: '1',
  __ARM_FEATURE_IDIV: '1',
  __ARM_FP: '14',
  __ARM_PCS_AAPCS64: '1',
};

const SPEED: Omit<Costs, 'fastMisalignedAccess'> = {
  piecesPerCopy: 12,
  piecesPerClear: 16,
  multiplySteps: 2,
  jumpTableCases: 5,
  isFreeOffset: (offset) => offset >= -256n && offset < 4096n,
  anchorFor: (offset) => offset & -4096n,
  freeExtension: 'zext',
  slowDivision: true,
  branchCost: 3,
};

const SIZE: typeof SPEED = { ...SPEED, piecesPerCopy: 3, piecesPerClear: 4 };

/** Armv8-A with AAPCS64, on Linux. */
export function describeAarch64(options: TargetOptions): Target {
  const { machineFlags, positionIndependence = 'executable', optimization } = options;
  const settings = parseMachineFlags(machineFlags);
  return {
    triple: 'aarch64-linux-gnu',
    layout: {
      ...LP64,
      wideCharacterType: { name: 'int', signed: false },
      unnamedBitFieldsAlign: true,
      vaListDeclaration: VA_LIST_DECLARATION,
    },
    macros: settings.strictAlignment ? MACROS : { ...MACROS, __ARM_FEATURE_UNALIGNED: '1' },
    positionIndependence,
    registers,
    frame: {
      pointerOffset: 0,
      unwindTables: true,
      // DWARF numbers v0 as 64.
      dwarfNumber: (register) => (register < CLASS_SIZE ? register : register + CLASS_SIZE),
    },
    convention: {
      stackAlignment: 16,
      extendsNarrowIntegers: false,
      layOut,
      saveVariadicRegisters,
      vaStart,
      vaArgAddress,
    },
    patterns: { rules: ARMV8_RULES, operands, conditions, memory },
    costs: {
      ...(optimization === 's' ? SIZE : SPEED),
      fastMisalignedAccess: !settings.strictAlignment,
    },
    syntax: describeSyntax(settings),
    inlineAsm,
    shadowOffset: 1n << 36n,
    // Linux turns on Top Byte Ignore for all programs.
    memoryTags: { canTagAddresses: true },
  };
}
