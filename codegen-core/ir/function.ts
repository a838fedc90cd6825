import { type Detail, Instruction, type Slot, type Value } from './instruction.js';
import { ForestCache, type LoopForest } from './loops.js';
import type { Constant, Opcode } from './opcodes.js';
import {
  bitsOf,
  type IntegerType,
  type Signature,
  type SourceLocation,
  type Type,
} from './types.js';

/** Phis come first and one terminator last. No edge appears twice. */
export class Block {
  readonly id: number;
  instructions: Instruction[] = [];
  predecessors: Block[] = [];
  successors: Block[] = [];
  /** The symbol of a block whose address is taken. Only an `indirectJump` leads to it. */
  addressLabel: string | undefined = undefined;

  constructor(id: number) {
    this.id = id;
  }

  get terminator(): Instruction {
    return this.instructions[this.instructions.length - 1];
  }
}

export interface FunctionAttributes {
  /** `hint` is the `inline` keyword. `never` stands for `noinline` and `noipa`. */
  readonly inline?: 'hint' | 'always' | 'never';
  /** The body serves inlining alone: C99's `inline` without `extern`, GNU's `extern inline`. */
  readonly inlineOnly?: boolean;
  readonly section?: string;
  readonly alignment?: number;
  /** A priority; 65535 where the source gives none. */
  readonly constructorPriority?: number;
  readonly destructorPriority?: number;
  readonly location?: SourceLocation;
  /** `-fsanitize` applies to it: no pass may add an access that the source does not make. */
  readonly isSanitized?: boolean;
  /** An `optimize` attribute keeps its loops from being vectorized. */
  readonly staysScalar?: boolean;
  /** The indices of its `restrict` parameters. */
  readonly restricted?: readonly number[];
}

type ConstantFamily = Type | Slot | `@${string}` | `?${Type}`;

export class IrFunction {
  readonly name: string;
  readonly signature: Signature;
  readonly attributes: FunctionAttributes;
  readonly addressType: IntegerType;
  /** In layout order. The first is the entry, and has no predecessor. */
  blocks: Block[] = [];
  /** The symbols of `&&label`, also of blocks that have since been removed. */
  readonly labels: string[] = [];
  /** One more than the highest id given out so far. */
  valueCount: number = 0;
  blockCount: number = 0;
  slotCount: number = 0;
  /** False once it is known that no instruction mentions a slot, which spares passes a search. */
  hasSlots: boolean = false;
  /** Set by `lower-calls`: the bytes of arguments that calls pass on the stack, at most. */
  outgoingSize: number = 0;
  /** Set by `lower-calls`: the bytes below the incoming arguments that hold variadic registers. */
  variadicSaveSize: number = 0;
  private readonly forests = new ForestCache<Block>();
  private readonly constants = new Map<ConstantFamily, Map<bigint, Value>>();

  constructor(
    name: string,
    signature: Signature,
    attributes: FunctionAttributes,
    addressType: IntegerType,
  ) {
    this.name = name;
    this.signature = signature;
    this.attributes = attributes;
    this.addressType = addressType;
  }

  get entry(): Block {
    return this.blocks[0];
  }

  /** The loops and dominators of the graph as it is now. Every block must be reachable. */
  forest(): LoopForest<Block> {
    return this.forests.of(this);
  }

  /** The caller places it in `blocks`. */
  newBlock(): Block {
    return new Block(this.blockCount++);
  }

  newSlot(size: number, alignment: number, name = '', area?: Slot['area']): Slot {
    return { id: this.slotCount++, size, alignment, name, area };
  }

  copySlot(original: Slot): Slot {
    return { ...original, id: this.slotCount++ };
  }

  /** The caller places it in a block. */
  newInstruction(op: Opcode, type: Type, operands: Value[], detail?: Detail): Instruction {
    return new Instruction(this.valueCount++, op, type, operands, detail);
  }

  /** The same operation on other operands. The caller places it in a block. */
  copyInstruction(
    { op, type, detail, noWrap, location }: Instruction,
    operands: Value[],
  ): Instruction {
    const copy = this.newInstruction(op, type, operands, detail);
    copy.noWrap = noWrap;
    copy.location = location;
    return copy;
  }

  /** An integer, wrapped to its type, or the float with these bits. */
  constant(type: Type, value: bigint): Value {
    return this.intern(type, 'const', type, BigInt.asIntN(bitsOf(type), value), undefined);
  }

  undefinedValue(type: Type): Value {
    return this.intern(`?${type}`, 'undefined', type, 0n, undefined);
  }

  symbolAddress(symbol: string, offset = 0n): Value {
    return this.intern(`@${symbol}`, 'address', this.addressType, offset, symbol);
  }

  slotAddress(slot: Slot, offset = 0n): Value {
    this.hasSlots = true;
    return this.intern(slot, 'slot', this.addressType, offset, slot);
  }

  private intern(
    family: ConstantFamily,
    op: Constant,
    type: Type,
    value: bigint,
    detail: Detail,
  ): Value {
    let members = this.constants.get(family);
    if (!members) this.constants.set(family, (members = new Map<bigint, Value>()));
    let constant = members.get(value);
    if (!constant) {
      constant = this.newInstruction(op, type, [], detail);
      constant.value = value;
      members.set(value, constant);
    }
    return constant;
  }
}
