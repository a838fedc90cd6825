import { conditions } from '../operands.js';
import { extendRules } from '../patterns.js';
import type { Target, TargetOptions } from '../target.js';
import { type Architecture, greatestIn, hasExtension } from './architecture.js';
import { convention } from './convention.js';
import { parseMachineFlags } from './flags.js';
import { layout } from './layout.js';
import { operands } from './operands.js';
import { registers } from './registers.js';
import { RV64GC_RULES } from './rules.js';
import { describeSyntax, inlineAsm, memory } from './syntax.js';
import { withVectors } from './vector/unit.js';

/** Without `__riscv_v_intrinsic`, as there is no `<riscv_vector.h>`. */
function vectorMacros(architecture: Architecture): Target['macros'] {
  const has = (name: string): boolean => hasExtension(architecture, name);
  if (!has('zve32x')) return {};
  return {
    __riscv_v_min_vlen: String(greatestIn(architecture, /^zvl(\d+)b/)),
    __riscv_v_elen: has('zve64x') ? '64' : '32',
    __riscv_v_elen_fp: has('zve64d') ? '64' : has('zve32f') ? '32' : '0',
  };
}

function macros(architecture: Architecture, isPositionIndependent: boolean): Target['macros'] {
  const features = ['float_abi_double', 'arch_test', 'cmodel_medany'];
  if (isPositionIndependent) features.push('cmodel_pic');
  const all: Record<string, string> = { __riscv: '1', __riscv_xlen: '64', __riscv_flen: '64' };
  for (const [extension, version] of architecture) {
    const [major, minor] = version.split('.').map(Number);
    all[`__riscv_${extension.name}`] = String(major * 1e6 + minor * 1e3);
    features.push(...(extension.macros ?? []));
  }
  for (const feature of features) all[`__riscv_${feature}`] = '1';
  return { ...all, ...vectorMacros(architecture) };
}

/** RV64G and the extensions that `-march` names, with the LP64D ABI, on Linux. */
export function describeRiscv64(options: TargetOptions): Target {
  const { positionIndependence = 'executable' } = options;
  const { architecture, costs, vectors } = parseMachineFlags(options);
  const isPositionIndependent = positionIndependence !== 'none';
  const added = [...architecture.keys()].flatMap(({ rules = [] }) => rules);
  const scalar: Target = {
    triple: 'riscv64-linux-gnu',
    layout,
    macros: macros(architecture, isPositionIndependent),
    positionIndependence,
    registers,
    frame: { pointerOffset: 16, unwindTables: false, dwarfNumber: (register) => register },
    convention,
    patterns: { rules: extendRules(RV64GC_RULES, added), operands, conditions, memory },
    costs,
    syntax: describeSyntax(architecture, isPositionIndependent),
    inlineAsm,
    // gcc 12 has 1 << 29 here, with which its own libasan crashes.
    shadowOffset: 0xd55550000n,
  };
  return hasExtension(architecture, 'zve32x') ? withVectors(scalar, architecture, vectors) : scalar;
}
