import type { Block, IrFunction } from './function.js';
import type { CallSite, Detail, Instruction, MemoryAccess, Value } from './instruction.js';
import type {
  Conversion,
  FloatBinary,
  FloatComparison,
  IntegerBinary,
  IntegerComparison,
  Opcode,
  Terminator,
  Unary,
} from './opcodes.js';
import {
  type MemoryType,
  sizeOf,
  type SourceLocation,
  type Type,
  type ValueType,
  valueTypeOf,
} from './types.js';

export type AccessOptions = Partial<Omit<MemoryAccess, 'type'>>;

export function memoryAccess(type: MemoryType, options: AccessOptions = {}): MemoryAccess {
  const { signed = false, volatile = false, alignment = sizeOf(type), aliasSet = 0 } = options;
  return { type, signed: signed && sizeOf(type) < 4, volatile, alignment, aliasSet };
}

/** Whether the sum is a constant again. Frames count in doubles, which cannot hold a tag's bits. */
export function absorbs({ op, value }: Value, offset: bigint): boolean {
  return op === 'slot' ? BigInt.asIntN(48, value + offset) === value + offset : op === 'address';
}

/** Appends straight-line code to a block. Passes use it as it is; front ends, as `Builder`. */
export class Emitter {
  readonly function: IrFunction;
  block: Block;
  /** Given to each new instruction. */
  location: SourceLocation | undefined = undefined;

  constructor(target: IrFunction, block: Block) {
    this.function = target;
    this.block = block;
  }

  emit(op: Opcode, type: Type, operands: Value[], detail?: Detail): Instruction {
    const instruction = this.function.newInstruction(op, type, operands, detail);
    instruction.location = this.location;
    return this.append(instruction);
  }

  append(instruction: Instruction): Instruction {
    instruction.block = this.block;
    this.block.instructions.push(instruction);
    return instruction;
  }

  /** Ends the block, and adds its edges. */
  terminate(op: Terminator, operands: Value[], successors: Block[], detail?: Detail): void {
    this.emit(op, 'void', operands, detail);
    this.block.successors = successors;
    for (const successor of successors) successor.predecessors.push(this.block);
  }

  /** An integer, wrapped to its type. For a floating type, `value` is the IEEE bit pattern. */
  constant(type: Type, value: bigint | number): Value {
    return this.function.constant(type, BigInt(value));
  }

  /** The address of a function or object, a thread-local one included. */
  address(symbol: string, offset: bigint | number = 0n): Value {
    return this.function.symbolAddress(symbol, BigInt(offset));
  }

  /** The address of a new piece of the frame, which lasts as long as the call. */
  slot(size: number, alignment: number, name = ''): Value {
    return this.function.slotAddress(this.function.newSlot(size, alignment, name));
  }

  offset(address: Value, bytes: bigint | number): Value {
    const offset = BigInt(bytes);
    if (offset === 0n) return address;
    if (!absorbs(address, offset))
      return this.binary('add', address, this.constant(address.type, offset));
    return address.op === 'slot'
      ? this.function.slotAddress(address.slot, address.value + offset)
      : this.address(address.symbol, address.value + offset);
  }

  /** `noWrap` says that signed overflow is undefined, as in C without `-fwrapv`. */
  binary(op: IntegerBinary | FloatBinary, left: Value, right: Value, noWrap = false): Value {
    const instruction = this.function.newInstruction(op, left.type, [left, right]);
    instruction.location = this.location;
    instruction.noWrap = noWrap;
    return this.append(instruction);
  }

  /** `binary` with a constant on the right. */
  immediate(op: IntegerBinary, left: Value, right: bigint | number): Value {
    return this.binary(op, left, this.constant(left.type, right));
  }

  compare(op: IntegerComparison | FloatComparison, left: Value, right: Value): Value {
    return this.emit(op, 'i32', [left, right]);
  }

  unary(op: Unary, operand: Value): Value {
    return this.emit(op, operand.type, [operand]);
  }

  convert(op: Conversion, type: ValueType, operand: Value): Value {
    return this.emit(op, type, [operand]);
  }

  /** Extends or truncates an integer, or leaves it alone, as `type` requires. */
  resize(value: Value, type: ValueType, signed: boolean): Value {
    if (value.type === type) return value;
    const widens = sizeOf(type) > sizeOf(value.type);
    return this.convert(widens ? (signed ? 'sext' : 'zext') : 'trunc', type, value);
  }

  select(condition: Value, ifTrue: Value, ifFalse: Value): Value {
    return this.emit('select', ifTrue.type, [condition, ifTrue, ifFalse]);
  }

  load(type: MemoryType, address: Value, options?: AccessOptions): Value {
    return this.emit('load', valueTypeOf(type), [address], memoryAccess(type, options));
  }

  /** An `i8` or `i16` store takes the low bits of an `i32`. */
  store(type: MemoryType, address: Value, value: Value, options?: AccessOptions): void {
    this.emit('store', 'void', [address, value], memoryAccess(type, options));
  }

  copyMemory(to: Value, from: Value, size: number, alignment: number, volatile = false): void {
    if (size > 0) this.emit('copyMemory', 'void', [to, from], { size, alignment, volatile });
  }

  clearMemory(to: Value, size: number, alignment: number): void {
    if (size > 0) this.emit('clearMemory', 'void', [to], { size, alignment, volatile: false });
  }

  /**
   * An aggregate argument is its address, and the callee gets a copy. An aggregate result is the
   * address of a new temporary. Without a result, the value has type `void`.
   */
  call(callee: Value, values: readonly Value[], site: CallSite): Value {
    const { result } = site.signature;
    if (result?.kind !== 'aggregate') {
      const type = result ? valueTypeOf(result.type) : 'void';
      return this.emit('call', type, [callee, ...values], site);
    }
    const place = this.slot(result.size, result.alignment);
    this.emit('call', 'void', [callee, ...values, place], site);
    return place;
  }
}
