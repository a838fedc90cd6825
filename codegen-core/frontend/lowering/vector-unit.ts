/**
 * GNU's vectors on the machine's vector unit. As with other aggregates, a value is the address of
 * a temporary, which `replace-vectors` turns into a register. A function that gives nothing has
 * emitted nothing, and leaves the work to scalar code.
 */
import {
  buildVector,
  constantVector,
  fixedLanes,
  integersLike,
  isLaneCount,
  loadFixed,
  storeFixed,
} from '../../ir/fixed-vectors.js';
import type { Value } from '../../ir/instruction.js';
import { sizeOf } from '../../ir/types.js';
import type {
  VectorBinary,
  VectorComparison,
  VectorConversion,
  VectorOperation,
} from '../../ir/vector-operations.js';
import * as ir from '../../ir/vector-types.js';
import { type ArithmeticOperator, isComparison } from '../tree/expression.js';
import { isSigned } from '../types/properties.js';
import type { Type, VectorType } from '../types/type.js';
import { opcodeOf } from './arithmetic.js';
import type { Lowering } from './context.js';
import { memoryTypeOf } from './types.js';

/** The IR's type for a vector that fits the unit. A sanitizer can check only scalar accesses. */
export function heldTypeOf({ session, builder }: Lowering, type: Type): ir.VectorType | undefined {
  const unit = session.target.vectors;
  if (type.kind !== 'vector' || !unit || builder.function.attributes.isSanitized) return undefined;
  if (!isLaneCount(type.length) || type.element.size > 8) return undefined;
  const held = ir.vectorOf(type.length, memoryTypeOf(type.element) as ir.DataElement);
  return unit.registersFor(held) === undefined ? undefined : held;
}

function canDo(
  { session }: Lowering,
  operation: VectorOperation,
  shape: ir.VectorType,
  from?: ir.VectorType,
): boolean {
  return session.target.vectors?.cost(operation, shape, from) !== undefined;
}

function inTemporary({ builder }: Lowering, vector: Value): Value {
  const size = sizeOf(vector.type);
  const address = builder.slot(size, Math.min(size, sizeOf(builder.function.addressType)));
  storeFixed(builder, vector, address);
  return address;
}

export function buildOnUnit(lowering: Lowering, held: ir.VectorType, lanes: Value[]): Value {
  return inTemporary(lowering, buildVector(lowering.builder, held, lanes));
}

export function unaryOnUnit(
  lowering: Lowering,
  operator: '-' | '~',
  source: Value,
  type: VectorType,
): Value | undefined {
  const { builder } = lowering;
  const held = heldTypeOf(lowering, type);
  const operation = operator === '~' ? 'not' : type.element.kind === 'floating' ? 'fneg' : 'neg';
  if (!held || !canDo(lowering, operation, held)) return undefined;
  const operand = loadFixed(builder, held, source);
  return inTemporary(lowering, fixedLanes(builder, held).unary(operation, operand));
}

/** `type` is that of the operands. */
export function binaryOnUnit(
  lowering: Lowering,
  operator: ArithmeticOperator,
  sources: readonly Value[],
  type: VectorType,
): Value | undefined {
  const { builder } = lowering;
  const held = heldTypeOf(lowering, type);
  const operation = opcodeOf(operator, type.element) as VectorBinary | VectorComparison;
  if (!held || !canDo(lowering, operation, held)) return undefined;
  const vectors = fixedLanes(builder, held);
  const [left, right] = sources.map((source) => loadFixed(builder, held, source));
  if (!isComparison(operator))
    return inTemporary(lowering, vectors.binary(operation as VectorBinary, left, right));
  const holds = vectors.compare(operation as VectorComparison, left, right);
  const [ifTrue, ifFalse] = [-1, 0].map((bits) => vectors.constant(integersLike(held), bits));
  return inTemporary(lowering, vectors.select(holds, ifTrue, ifFalse));
}

function conversionOf(from: VectorType, to: VectorType): VectorConversion | undefined {
  const [source, result] = [from.element, to.element];
  if (source.kind !== result.kind) {
    if (result.kind === 'floating') return isSigned(source) ? 'sitof' : 'uitof';
    return isSigned(result) ? 'ftosi' : 'ftoui';
  }
  if (source.size === result.size) return undefined;
  if (source.kind === 'floating') return 'fconvert';
  return result.size < source.size ? 'trunc' : isSigned(source) ? 'sext' : 'zext';
}

export function convertOnUnit(
  lowering: Lowering,
  source: Value,
  from: VectorType,
  to: VectorType,
): Value | undefined {
  const { builder } = lowering;
  const [given, wanted] = [from, to].map((type) => heldTypeOf(lowering, type));
  if (!given || !wanted) return undefined;
  const operation = conversionOf(from, to);
  if (!operation) return source;
  if (!canDo(lowering, operation, wanted, given)) return undefined;
  const element = ir.elementOf(wanted) as ir.DataElement;
  const operand = loadFixed(builder, given, source);
  return inTemporary(lowering, fixedLanes(builder, wanted).convert(operation, element, operand));
}

function canPermute(lowering: Lowering, held: ir.VectorType): boolean {
  return canDo(lowering, 'permute', held, integersLike(held));
}

export function shuffleOnUnit(
  lowering: Lowering,
  numbers: Value,
  sources: readonly Value[],
  type: VectorType,
): Value | undefined {
  const { builder } = lowering;
  const held = heldTypeOf(lowering, type);
  if (!held || !canPermute(lowering, held)) return undefined;
  const operands = [
    loadFixed(builder, integersLike(held), numbers),
    ...sources.map((source) => loadFixed(builder, held, source)),
  ];
  return inTemporary(lowering, fixedLanes(builder, held).fixed('shuffle', held, operands));
}

/** `types` are those of both sources and the result. All work at the length of the longest. */
export function pickOnUnit(
  lowering: Lowering,
  picks: readonly number[],
  sources: readonly Value[],
  types: readonly VectorType[],
): Value | undefined {
  const { builder } = lowering;
  const held = types.map((type) => heldTypeOf(lowering, type));
  if (!held.every((type) => type !== undefined)) return undefined;
  const longest = held.reduce((most, type) => (sizeOf(type) > sizeOf(most) ? type : most));
  if (!canPermute(lowering, longest)) return undefined;
  const vectors = fixedLanes(builder, longest);
  const [length, firstLength] = [ir.lanesOf(longest), types[0].length];
  const numbers = Array.from({ length }, (_, lane) => {
    const pick = picks.at(lane) ?? -1;
    return pick < 0 ? undefined : BigInt(pick < firstLength ? pick : pick - firstLength + length);
  });
  const operands = [
    constantVector(builder, integersLike(longest), numbers),
    ...sources.map((source, index) =>
      vectors.reinterpret(longest, loadFixed(builder, held[index], source)),
    ),
  ];
  const result = vectors.fixed('shuffle', longest, operands);
  return inTemporary(lowering, vectors.reinterpret(held[2], result));
}
