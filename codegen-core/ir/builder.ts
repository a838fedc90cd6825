import { Emitter } from './emitter.js';
import { type Block, type FunctionAttributes, IrFunction } from './function.js';
import type {
  AsmOperand,
  AtomicOperation,
  Detail,
  Instruction,
  MemoryOrder,
  Value,
} from './instruction.js';
import type { IrModule } from './module.js';
import type { Terminator } from './opcodes.js';
import {
  bitsOf,
  type IntegerType,
  type MemoryType,
  type PassedType,
  type Signature,
  type Type,
  type ValueType,
  valueTypeOf,
} from './types.js';

export interface CaseRange {
  readonly low: bigint;
  readonly high: bigint;
  readonly target: Block;
}

export interface AsmArgument extends Omit<AsmOperand, 'argument'> {
  /** An input, the old value of a `+` output, or the address of an operand in memory. */
  readonly value?: Value;
  /** The type of an output in a register. */
  readonly type?: ValueType;
}

export interface AsmStatement {
  readonly template: string;
  readonly isBasic: boolean;
  readonly outputs: readonly AsmArgument[];
  readonly inputs: readonly AsmArgument[];
  readonly clobbers: readonly string[];
}

/**
 * How a front end writes a function. It needs no phis: variables and the results of `?:` live in
 * slots. Code may follow a terminator; what cannot be reached is dropped. A value may be used
 * wherever its definition dominates.
 */
export class Builder extends Emitter {
  /** An aggregate parameter is the address of the function's own copy. */
  readonly parameters: readonly Value[];
  private readonly module: IrModule;
  private isOpen: boolean = true;
  private readonly landings = new Map<Block, Block>();
  private dispatch: { readonly block: Block; readonly destination: Value } | undefined;

  constructor(
    module: IrModule,
    name: string,
    signature: Signature,
    addressType: IntegerType,
    attributes: FunctionAttributes = {},
  ) {
    const created = new IrFunction(name, signature, attributes, addressType);
    super(created, created.newBlock());
    created.blocks.push(this.block);
    this.module = module;
    this.location = attributes.location;
    this.parameters = signature.parameters.map((type, index) =>
      this.emit('parameter', this.typeOfPassed(type), [], index),
    );
  }

  /** Whether the current block still lacks its terminator. */
  get fallsThrough(): boolean {
    return this.isOpen;
  }

  override append(instruction: Instruction): Instruction {
    if (!this.isOpen) this.startBlock(this.newBlock());
    return super.append(instruction);
  }

  newBlock(): Block {
    return this.function.newBlock();
  }

  /** Lays `block` out next and continues in it. An open block falls into it. Once per block. */
  startBlock(block: Block): void {
    this.jump(block);
    this.function.blocks.push(block);
    this.block = block;
    this.isOpen = true;
  }

  jump(target: Block): void {
    if (this.isOpen) this.terminate('jump', [], [target]);
  }

  /** Tests any integer against zero. `likely` is the truth value that the source expects. */
  branch(condition: Value, ifTrue: Block, ifFalse: Block, likely?: boolean): void {
    if (condition.op === 'const') this.jump(condition.value === 0n ? ifFalse : ifTrue);
    else if (ifTrue === ifFalse) this.jump(ifTrue);
    else this.terminate('branch', [condition], [ifTrue, ifFalse], likely);
  }

  /** The ranges are disjoint, in any order, with bounds as the C type has them, signed or not. */
  switch(value: Value, ranges: readonly CaseRange[], otherwise: Block): void {
    const successors = new Map([[otherwise, 0]]);
    const cases = ranges.flatMap((range) => {
      if (range.low > range.high) return [];
      const successor = successors.get(range.target) ?? successors.size;
      successors.set(range.target, successor);
      const low = this.constant(value.type, range.low).value;
      const high = this.constant(value.type, range.high).value;
      if (low <= high) return [{ low, high, successor }];
      // An unsigned range across the sign bit is two signed ones.
      const signBit = 1n << BigInt(bitsOf(value.type) - 1);
      return [
        { low, high: signBit - 1n, successor },
        { low: -signBit, high, successor },
      ];
    });
    cases.sort((left, right) => (left.low < right.low ? -1 : 1));
    this.terminate('switch', [value], [...successors.keys()], cases);
  }

  /** An aggregate is returned by its address. Without a value, any result is undefined. */
  return(value?: Value): void {
    this.terminate('return', value ? [value] : [], []);
  }

  trap(): void {
    this.terminate('trap', [], []);
  }

  /** Also follows a call that does not return. */
  unreachable(): void {
    this.terminate('unreachable', [], []);
  }

  /** The symbol for `&&label`, to use in `address` or in a relocation. */
  labelSymbol(target: Block): string {
    const landing = this.landings.get(target) ?? this.newBlock();
    landing.addressLabel ??= this.module.newLabel(this.function);
    this.landings.set(target, landing);
    return landing.addressLabel;
  }

  /** All computed gotos share one jump, so that no edge needs splitting that cannot be split. */
  indirectJump(address: Value): void {
    this.dispatch ??= { block: this.newBlock(), destination: this.slot(8, 8) };
    this.store(this.function.addressType, this.dispatch.destination, address);
    this.jump(this.dispatch.block);
  }

  /** `size` has the address type. The memory lasts until the return or a `stackRestore`. */
  alloca(size: Value, alignment: number): Value {
    return this.emit('alloca', this.function.addressType, [size], alignment);
  }

  stackSave(): Value {
    return this.emit('stackSave', this.function.addressType, []);
  }

  stackRestore(saved: Value): void {
    this.emit('stackRestore', 'void', [saved]);
  }

  frameAddress(): Value {
    return this.emit('frameAddress', this.function.addressType, []);
  }

  returnAddress(): Value {
    return this.emit('returnAddress', this.function.addressType, []);
  }

  /** `list` is the address of the `va_list`. `va_copy` is a `copyMemory`, and `va_end` nothing. */
  vaStart(list: Value): void {
    this.emit('vaStart', 'void', [list]);
  }

  /** An aggregate comes back as its address. */
  vaArg(list: Value, type: PassedType): Value {
    return this.emit('vaArg', this.typeOfPassed(type), [list], type);
  }

  atomicLoad(type: MemoryType, address: Value, order: MemoryOrder): Value {
    return this.emit('atomicLoad', valueTypeOf(type), [address], { type, order });
  }

  atomicStore(type: MemoryType, address: Value, value: Value, order: MemoryOrder): void {
    this.emit('atomicStore', 'void', [address, value], { type, order });
  }

  /** Gives the old value. */
  atomicUpdate(
    operation: AtomicOperation,
    type: MemoryType,
    address: Value,
    operand: Value,
    order: MemoryOrder,
  ): Value {
    return this.emit('atomicUpdate', operand.type, [address, operand], { type, order, operation });
  }

  /** Strong. Gives the old value, which equals `expected` (zero-extended, if narrow) on success. */
  compareExchange(
    type: MemoryType,
    address: Value,
    expected: Value,
    desired: Value,
    order: MemoryOrder,
  ): Value {
    const operands = [address, expected, desired];
    return this.emit('compareExchange', expected.type, operands, { type, order });
  }

  fence(order: MemoryOrder): void {
    this.emit('fence', 'void', [], { type: 'i32', order });
  }

  /** Gives the new value of each output, or nothing for one in memory. Always volatile. */
  asm(statement: AsmStatement): (Value | undefined)[] {
    const operands: Value[] = [];
    const describe = ({ constraint, name, register, inMemory, value }: AsmArgument): AsmOperand => {
      return { constraint, name, register, inMemory, argument: value && operands.push(value) - 1 };
    };
    const outputs = statement.outputs.map(describe);
    const inputs = statement.inputs.map(describe);
    const asm = this.emit('asm', 'void', operands, { ...statement, outputs, inputs });
    return statement.outputs.map(({ inMemory, type }, index) => {
      if (inMemory || !type) return undefined;
      if (type !== 'i32') return this.emit('result', type, [asm], index);
      // The rest of the register may hold anything.
      return this.resize(this.emit('result', this.function.addressType, [asm], index), type, true);
    });
  }

  /** Adds the function to the module. An open block returns. */
  finish(): IrFunction {
    if (this.isOpen) this.return();
    if (this.dispatch) {
      this.startBlock(this.dispatch.block);
      const destination = this.load(this.function.addressType, this.dispatch.destination);
      this.terminate('indirectJump', [destination], [...this.landings.values()]);
    }
    for (const [target, landing] of this.landings) {
      this.startBlock(landing);
      this.jump(target);
    }
    this.module.functions.set(this.function.name, this.function);
    return this.function;
  }

  override terminate(
    op: Terminator,
    operands: Value[],
    successors: Block[],
    detail?: Detail,
  ): void {
    super.terminate(op, operands, successors, detail);
    this.isOpen = false;
  }

  private typeOfPassed(type: PassedType): Type {
    return type.kind === 'scalar' ? valueTypeOf(type.type) : this.function.addressType;
  }
}
