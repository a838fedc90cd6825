import type { Block, IrFunction } from '../../ir/function.js';
import { Instruction, type Slot, type Value } from '../../ir/instruction.js';
import type { IrModule } from '../../ir/module.js';
import { resolve } from '../../ir/rewrite.js';
import { isCheck, isScopeMark, writesMemory } from '../../ir/traits.js';
import { sizeOf } from '../../ir/types.js';
import { isVectorInstruction, partsOf } from '../../ir/vector-operations.js';
import { elementBits, elementOf } from '../../ir/vector-types.js';
import type { Restrictions } from './restrictions.js';

/** From memory, a call or a phi: it points to no slot that has kept its address to itself. */
const FOREIGN = 0;
const ANYWHERE = 1;
const ORIGIN_DEPTH = 6;
/** More bytes than any offset of an extent. */
const UNBOUNDED = 2 ** 50;

/** The object that an address points into. */
type Origin = Slot | string | typeof FOREIGN | typeof ANYWHERE;

/** Bytes of memory. Two with one `base` compare by their offsets. */
export interface Extent {
  readonly base: Value | Slot | string;
  readonly offset: number;
  readonly size: number;
  readonly origin: Origin;
  readonly aliasSet: number;
}

function originOf(given: Value, depth = ORIGIN_DEPTH): Origin {
  const value = resolve(given);
  if (value.op === 'slot') return value.slot;
  if (value.op === 'address') return value.symbol;
  if (value.op !== 'add' && value.op !== 'sub') return FOREIGN;
  if (depth === 0) return ANYWHERE;
  const left = originOf(value.operands[0], depth - 1);
  const right = originOf(value.operands[1], depth - 1);
  if (right === FOREIGN) return left;
  return left === FOREIGN && value.op === 'add' ? right : ANYWHERE;
}

export function extentAt(address: Value, size: number, aliasSet = 0): Extent {
  let root = resolve(address);
  let offset = 0n;
  while (root.op === 'add' && root.operands[1].op === 'const') {
    offset += root.operands[1].value;
    root = resolve(root.operands[0]);
  }
  const origin = originOf(root);
  const base = root.op === 'slot' ? root.slot : root.op === 'address' ? root.symbol : root;
  if (base !== root) offset += root.value;
  const isSmall = BigInt.asIntN(48, offset) === offset;
  if (isSmall) return { base, offset: Number(offset), size, origin, aliasSet };
  return { base: address, offset: 0, size, origin, aliasSet };
}

function vectorExtentOf(access: Instruction): Extent {
  const { operation, shape, sources, length } = partsOf(access);
  const start = extentAt(sources[0], UNBOUNDED);
  if (operation.endsWith('Strided') || operation.endsWith('Indexed'))
    return { ...start, offset: -UNBOUNDED, size: 2 * UNBOUNDED };
  if (length?.op !== 'const') return start;
  return { ...start, size: (Number(length.value) * elementBits(elementOf(shape))) / 8 };
}

/** What a load reads, or what a store, copy or clearing writes. A vector's may touch less. */
export function extentOf(instruction: Instruction): Extent {
  const { op, operands } = instruction;
  if (isVectorInstruction(instruction)) return vectorExtentOf(instruction);
  if (op !== 'load' && op !== 'store') return extentAt(operands[0], instruction.memoryBlock.size);
  return extentAt(operands[0], sizeOf(instruction.access.type), instruction.access.aliasSet);
}

function pointerOf({ base }: Extent): Value | undefined {
  return base instanceof Instruction ? base : undefined;
}

export function contains(outer: Extent, inner: Extent): boolean {
  const start = inner.offset - outer.offset;
  return outer.base === inner.base && start >= 0 && start + inner.size <= outer.size;
}

export function isSameExtent(first: Extent, second: Extent): boolean {
  return first.base === second.base && first.offset === second.offset && first.size === second.size;
}

/** Whether the operand at `index` is an address that the instruction only accesses. */
export function isAccessedAddress(user: Instruction, index: number): boolean {
  const { op } = user;
  if (op === 'copyMemory') return true;
  return index === 0 && (op === 'load' || op === 'vectorLoad' || isWrite(user));
}

/** Whether it writes within its `extentOf`, and does nothing else to memory but read. */
export function isWrite({ op }: Instruction): boolean {
  return op === 'store' || op === 'vectorStore' || op === 'copyMemory' || op === 'clearMemory';
}

export function isVolatile(instruction: Instruction): boolean {
  if (isVectorInstruction(instruction)) return false;
  const isScalar = instruction.op === 'load' || instruction.op === 'store';
  return (isScalar ? instruction.access : instruction.memoryBlock).volatile;
}

/** What some code may write. */
export interface Writes {
  readonly extents: Extent[];
  /** Also anything whose address others know, as a call may. */
  isOpaque: boolean;
}

/** Tells memory apart by object, by offset, by type and, if it is given them, by `restrict`. */
export class Aliases {
  private readonly owner: IrFunction;
  private readonly module: IrModule;
  /** By slot id, whether something other than an access gets the slot's address. */
  private readonly captured: Uint8Array | undefined;
  private readonly restrictions: Restrictions | undefined;

  constructor(owner: IrFunction, module: IrModule, restrictions?: Restrictions) {
    this.restrictions = restrictions;
    this.owner = owner;
    this.module = module;
    if (owner.hasSlots) this.captured = this.findCaptured();
  }

  /** Whether no call and no foreign pointer can reach it. */
  isPrivate({ origin }: Extent): boolean {
    return typeof origin === 'object' && !origin.area && this.captured?.[origin.id] === 0;
  }

  get capturesAnySlot(): boolean {
    return this.captured?.includes(1) ?? false;
  }

  /** Whether the bytes are sure to exist, so that reading them cannot fault. */
  isWithinObject({ base, offset, size }: Extent): boolean {
    if (base instanceof Instruction || offset < 0) return false;
    if (typeof base === 'object') return offset + size <= base.size;
    const isWeak = this.module.linkageOf(base) === 'weak';
    return !isWeak && offset + size <= (this.module.data.get(base)?.size ?? 0);
  }

  mayOverlap(first: Extent, second: Extent): boolean {
    if (first.base === second.base) {
      return (
        first.offset < second.offset + second.size && second.offset < first.offset + first.size
      );
    }
    return this.mayShareObject(first, second);
  }

  /** The same, wherever the two lie in their objects. */
  mayShareObject(first: Extent, second: Extent): boolean {
    const [left, right] = [first.origin, second.origin];
    if (typeof left !== 'number' && typeof right !== 'number') {
      return left === right || this.isAlias(left) || this.isAlias(right);
    }
    if (left === FOREIGN && this.isPrivate(second)) return false;
    if (right === FOREIGN && this.isPrivate(first)) return false;
    if (this.restrictions?.separates(pointerOf(first), pointerOf(second))) return false;
    return first.aliasSet === 0 || second.aliasSet === 0 || first.aliasSet === second.aliasSet;
  }

  mayChange(extent: Extent, { extents, isOpaque }: Writes): boolean {
    if (isOpaque && !this.isPrivate(extent)) return true;
    return extents.some((written) => this.mayOverlap(written, extent));
  }

  private isAlias(origin: Slot | string): boolean {
    return this.module.aliases.some(({ name }) => name === origin);
  }

  private findCaptured(): Uint8Array {
    const captured = new Uint8Array(this.owner.slotCount);
    for (const block of this.owner.blocks) {
      for (const user of block.instructions) {
        // After `longjmp`, any store may be read.
        if (user.op === 'call' && user.site.returnsTwice) return captured.fill(1);
        if (isCheck(user) || isScopeMark(user)) continue;
        for (let index = 0; index < user.operands.length; index++) {
          const origin = originOf(user.operands[index]);
          if (typeof origin !== 'object' || isAccessedAddress(user, index)) continue;
          if (originOf(user) !== origin) captured[origin.id] = 1;
        }
      }
    }
    return captured;
  }
}

export function addWrites(instruction: Instruction, writes: Writes): Writes {
  if (isWrite(instruction)) writes.extents.push(extentOf(instruction));
  else if (writesMemory(instruction)) writes.isOpaque = true;
  return writes;
}

export function writesOf(blocks: readonly Block[]): Writes {
  const writes: Writes = { extents: [], isOpaque: false };
  for (const block of blocks)
    for (const instruction of block.instructions) addWrites(instruction, writes);
  return writes;
}
