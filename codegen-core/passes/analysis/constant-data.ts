import type { IrFunction } from '../../ir/function.js';
import type { MemoryAccess, Value } from '../../ir/instruction.js';
import type { DataObject } from '../../ir/module.js';
import { sizeOf, valueTypeOf } from '../../ir/types.js';
import type { PassContext } from '../pass.js';

/** The object that an address points into, if its contents are known and never change. */
export function constantObjectAt(address: Value, context: PassContext): DataObject | undefined {
  const object = address.op === 'address' ? context.module.data.get(address.symbol) : undefined;
  return object?.readOnly && context.isFinal(object.name) ? object : undefined;
}

/** What a load gives, if it reads constant data. */
export function readConstant(
  owner: IrFunction,
  address: Value,
  { type, signed }: Pick<MemoryAccess, 'type' | 'signed'>,
  context: PassContext,
): Value | undefined {
  const object = constantObjectAt(address, context);
  if (!object) return undefined;
  const [start, size] = [Number(address.value), sizeOf(type)];
  if (start < 0 || start + size > object.size) return undefined;
  const relocation = object.relocations.find(
    (other) => other.offset < start + size && start < other.offset + other.size,
  );
  if (relocation) {
    const isWhole = relocation.offset === start && relocation.size === size && !relocation.minus;
    if (!isWhole || type !== owner.addressType) return undefined;
    return owner.symbolAddress(relocation.symbol, relocation.addend);
  }
  let bits = 0n;
  for (let index = size - 1; index >= 0; index--) {
    bits = (bits << 8n) | BigInt(object.bytes[start + index] ?? 0);
  }
  return owner.constant(valueTypeOf(type), signed ? BigInt.asIntN(size * 8, bits) : bits);
}

/** The bytes of a constant string, without its terminator. */
export function readString(address: Value, context: PassContext): Uint8Array | undefined {
  const object = constantObjectAt(address, context);
  const start = Number(address.value);
  if (!object || object.relocations.length > 0 || start < 0 || start >= object.size)
    return undefined;
  const end = object.bytes.indexOf(0, start);
  if (end >= 0) return object.bytes.subarray(start, end);
  return object.bytes.length < object.size ? object.bytes.subarray(start) : undefined;
}
