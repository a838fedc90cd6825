import type { Slot } from '../ir/instruction.js';
import { alignUp } from '../ir/types.js';
import type { FrameReference, MachineFunction } from './machine.js';

export interface SavedRegister {
  readonly register: number;
  /** From the stack pointer after the first adjustment. */
  readonly offset: number;
}

/**
 * A frame, from high addresses to low:
 *
 *     incoming arguments
 *     variadic registers
 *     return address
 *     saved frame pointer       <- the frame pointer, if there is one, at the target's offset
 *     other saved registers
 *     slots, large to small
 *     spilled vectors
 *     what `alloca` takes
 *     outgoing arguments        <- the stack pointer
 */
export class Frame {
  readonly saved: readonly SavedRegister[];
  readonly size: number;
  /** The part that is taken before saving registers: all of it, unless they would be out of reach. */
  readonly firstAdjustment: number;
  /** From the top of the frame down to the frame pointer. */
  readonly pointerDepth: number;
  readonly outgoingSize: number;
  private readonly code: MachineFunction;
  private readonly offsets = new Map<Slot, number>();

  constructor(code: MachineFunction) {
    const { convention, costs, frame, layout } = code.target;
    const align = (size: number): number => alignUp(size, convention.stackAlignment);
    this.code = code;
    this.outgoingSize = align(code.source.outgoingSize);
    let depth = align(code.source.variadicSaveSize);
    this.pointerDepth = depth + 2 * layout.pointer.size - frame.pointerOffset;
    const depths = registersToSave(code).map((register) => {
      const { size } = code.classOf(register);
      depth = alignUp(depth + size, size);
      return { register, depth };
    });
    this.size = align(this.placeSlots() + depth);
    this.firstAdjustment = costs.isFreeOffset(BigInt(this.size)) ? this.size : align(depth);
    this.saved = depths.map(({ register, depth }) => {
      return { register, offset: this.firstAdjustment - depth };
    });
  }

  has(slot: Slot): boolean {
    return this.offsets.has(slot);
  }

  /** The register and offset that reach a place in the frame. */
  locate({ slot, offset }: FrameReference): { base: number; offset: number } {
    const { stackPointer, framePointer } = this.code.target.registers;
    if (slot === 'dynamic') return { base: stackPointer, offset: this.outgoingSize + offset };
    if (slot.area === 'outgoing') return { base: stackPointer, offset };
    const fromBottom = offset + (slot.area === 'incoming' ? this.size : this.offsets.get(slot)!);
    if (!this.code.usesFramePointer) return { base: stackPointer, offset: fromBottom };
    return { base: framePointer, offset: fromBottom - (this.size - this.pointerDepth) };
  }

  /** Scalars go lowest, where short offsets reach them, in the order of their creation. */
  private placeSlots(): number {
    const slots = new Set<Slot>();
    for (const block of this.code.blocks) {
      for (const { frame } of block.instructions) {
        if (frame && frame.slot !== 'dynamic' && !frame.slot.area) slots.add(frame.slot);
      }
    }
    const rank = ({ size }: Slot): number => Math.max(size, 16);
    let end = this.outgoingSize;
    for (const slot of [...slots].sort((a, b) => rank(a) - rank(b) || a.id - b.id)) {
      end = alignUp(end, slot.alignment);
      this.offsets.set(slot, end);
      end += Math.max(slot.size, 1);
    }
    return end;
  }
}

function registersToSave(code: MachineFunction): number[] {
  const { classes, returnAddress, framePointer } = code.target.registers;
  const written = new Set(code.usesFramePointer ? [returnAddress, framePointer] : []);
  for (const block of code.blocks) {
    for (const { kind, outputs, clobbers } of block.instructions) {
      if (kind === 'call') written.add(returnAddress);
      for (const register of outputs) written.add(register);
      for (const register of clobbers ?? []) written.add(register);
    }
  }
  const preserved = classes.flatMap(({ calleeSaved }) => calleeSaved);
  return [...new Set([returnAddress, framePointer, ...preserved])].filter((register) =>
    written.has(register),
  );
}
