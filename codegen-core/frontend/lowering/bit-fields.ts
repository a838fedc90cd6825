import type { AccessOptions } from '../../ir/emitter.js';
import type { Value } from '../../ir/instruction.js';
import * as ir from '../../ir/types.js';
import { isSigned } from '../types/properties.js';
import type { BitField } from '../types/type.js';
import { normalize } from './arithmetic.js';
import type { Lowering } from './context.js';
import { accessTo } from './memory.js';
import type { Place } from './places.js';
import { valueTypeOf } from './types.js';

interface Unit {
  readonly address: Value;
  readonly type: ir.MemoryType;
  readonly access: AccessOptions;
  /** Which bit of the field its lowest bit is: negative for the first, if the field starts higher. */
  readonly position: number;
}

function unitsOf(lowering: Lowering, place: Place, { shift, width, unitSize }: BitField): Unit[] {
  const { volatile } = accessTo(lowering, place);
  const access = { volatile, alignment: Math.min(place.alignment, unitSize) };
  return Array.from({ length: Math.ceil((shift + width) / (unitSize * 8)) }, (_, index) => ({
    address: lowering.builder.offset(place.address, index * unitSize),
    type: ir.integerOfSize(unitSize),
    access,
    position: index * unitSize * 8 - shift,
  }));
}

/** Moves bits up by `distance`, or down if it is negative, and into another type. */
function moved({ builder }: Lowering, value: Value, distance: number, type: ir.ValueType): Value {
  const lowered = distance < 0 ? builder.immediate('shr', value, -distance) : value;
  const resized = builder.resize(lowered, type, false);
  return distance > 0 ? builder.immediate('shl', resized, distance) : resized;
}

export function loadBitField(lowering: Lowering, place: Place, field: BitField): Value {
  const { builder } = lowering;
  const valueType = valueTypeOf(place.type);
  const units = unitsOf(lowering, place, field);
  const loaded = units.map(({ type, address, access }) => builder.load(type, address, access));
  if (units.length === 1 && isSigned(place.type)) {
    const spare = ir.bitsOf(loaded[0].type) - field.width;
    const top = builder.immediate('shl', loaded[0], spare - field.shift);
    return builder.resize(builder.immediate('sar', top, spare), valueType, true);
  }
  const pieces = loaded.map((value, index) =>
    moved(lowering, value, units[index].position, valueType),
  );
  return normalize(
    builder,
    pieces.reduce((all, piece) => builder.binary('or', all, piece)),
    place.type,
  );
}

export function storeBitField(
  lowering: Lowering,
  place: Place,
  field: BitField,
  value: Value,
): void {
  const { builder } = lowering;
  for (const { address, type, access, position } of unitsOf(lowering, place, field)) {
    const whole = BigInt.asUintN(ir.bitsOf(type), -1n);
    const mask = (BigInt.asUintN(field.width, -1n) >> BigInt(position)) & whole;
    let bits = moved(lowering, value, -position, ir.valueTypeOf(type));
    if (mask !== whole) {
      const others = builder.immediate('and', builder.load(type, address, access), ~mask);
      bits = builder.binary('or', others, builder.immediate('and', bits, mask));
    }
    builder.store(type, address, bits, access);
  }
}
