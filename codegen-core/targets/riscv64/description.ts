import { conditions } from '../operands.js';
import { extendRules } from '../patterns.js';
import type { Target, TargetOptions } from '../target.js';
import type { Architecture } from './architecture.js';
import { convention } from './convention.js';
import { parseMachineFlags } from './flags.js';
import { layout } from './layout.js';
import { operands } from './operands.js';
import { registers } from './registers.js';
import { RV64GC_RULES } from './rules.js';
import { describeSyntax, inlineAsm, memory } from './syntax.js';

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
  return all;
}

/** RV64G and the extensions that `-march` names, with the LP64D ABI, on Linux. */
export function describeRiscv64(options: TargetOptions): Target {
  const { positionIndependence = 'executable' } = options;
  const { architecture, costs } = parseMachineFlags(options);
  const isPositionIndependent = positionIndependence !== 'none';
  const added = [...architecture.keys()].flatMap(({ rules = [] }) => rules);
  return {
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
  };
}
