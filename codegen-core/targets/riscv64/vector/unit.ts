import type { VectorOperation } from '../../../ir/vector-operations.js';
import { isMask, lanesOf, type VectorType } from '../../../ir/vector-types.js';
import { CLASS_SIZE, type Target } from '../../target.js';
import type { VectorUnit } from '../../vector-unit.js';
import { type Architecture, hasExtension } from '../architecture.js';
import type { VectorSettings } from '../flags.js';
import { register, SCRATCH } from '../registers.js';
import { BINARY, COMPARISON, isBinary, isComparison } from './arithmetic.js';
import { conversionSteps, isConversion } from './conversions.js';
import { Generator } from './generator.js';
import { isMaskLogic } from './masks.js';
import { withVectorRegisters } from './registers.js';
import { Shapes, widthOf } from './shapes.js';

const GREATEST_LENGTH = 65536;

/** No value stays in these across an `asm`, so to clobber one is as harmless as for the scratch. */
const CONTROL_REGISTERS: readonly string[] = ['vl', 'vtype', 'vxrm', 'vxsat'];

function maskCost(operation: VectorOperation): number | undefined {
  if (operation === 'select') return 3;
  const exists = isMaskLogic(operation) || /^(?:splat|length|laneCount|\w+True)$/.test(operation);
  return exists ? 1 : undefined;
}

/** An instruction takes a step for each register, or else one for each lane. */
function dataCost(operation: VectorOperation, shape: VectorType, group: number): number {
  if (operation === 'length' || operation === 'laneCount' || operation === 'loadedCount') return 1;
  if (/Strided|Indexed|InOrder/.test(operation)) return lanesOf(shape);
  if (operation.startsWith('reduce')) return group + 3;
  if (operation === 'permute') return group * group;
  return operation === 'extract' ? group + 1 : group;
}

function absorbsSplat(operation: VectorOperation, shape: VectorType, position: number): boolean {
  if (isMask(shape)) return false;
  if (isBinary(operation)) return position === 1 || BINARY[operation].reversed !== undefined;
  if (!isComparison(operation)) return operation === 'select' && position === 1;
  return COMPARISON[position === 1 ? operation : COMPARISON[operation].mirror].forms !== '';
}

function describeUnit(
  architecture: Architecture,
  settings: VectorSettings,
  shapes: Shapes,
): VectorUnit {
  // The subsets for embedded processors leave these out.
  const lacks = (operation: VectorOperation, shape: VectorType): boolean =>
    operation.endsWith('mulh') && widthOf(shape) === 64 && !hasExtension(architecture, 'v');
  return {
    ...settings,
    greatestScale: GREATEST_LENGTH / shapes.registerBits,
    registerCount: CLASS_SIZE - 1,
    registersFor: (type) => (shapes.has(type) ? shapes.groupOf(type) : undefined),
    cost(operation, shape, from = shape) {
      if (!shapes.has(shape) || !shapes.has(from) || lacks(operation, shape)) return undefined;
      if (isMask(shape)) return maskCost(operation);
      if (isMask(from)) return undefined;
      const group = Math.max(shapes.groupOf(shape), shapes.groupOf(from));
      if (!isConversion(operation)) return dataCost(operation, shape, group);
      return group * conversionSteps(operation, widthOf(from), widthOf(shape)).length;
    },
    absorbsSplat,
    newGenerator: (code) => new Generator(code, shapes),
  };
}

/** Adds the V extension, or one of its subsets, to a description. */
export function withVectors(
  scalar: Target,
  architecture: Architecture,
  settings: VectorSettings,
): Target {
  const shapes = new Shapes(architecture);
  const registerAliases = new Map(scalar.inlineAsm.registerAliases);
  for (const name of CONTROL_REGISTERS) registerAliases.set(name, register(SCRATCH));
  return {
    ...scalar,
    registers: withVectorRegisters(scalar.registers, shapes),
    vectors: describeUnit(architecture, settings, shapes),
    inlineAsm: { ...scalar.inlineAsm, registerAliases },
  };
}
