import { Frame, type SavedRegister } from './frame.js';
import {
  type MachineBlock,
  type MachineFunction,
  MachineInstruction,
  newJump,
  registerText,
} from './machine.js';
import type { FrameState } from './unwind.js';

/** An epilogue of up to this many instructions is repeated rather than jumped to. */
const REPEATED_EPILOGUE = 2;

class FrameCode {
  private readonly code: MachineFunction;
  private readonly frame: Frame;
  private readonly nameOf: (register: number, code?: string) => string;

  constructor(code: MachineFunction, frame: Frame) {
    this.code = code;
    this.frame = frame;
    this.nameOf = (register, letter) => registerText(code.target, register, letter);
  }

  prologue(): MachineInstruction[] {
    const { size, firstAdjustment: first, pointerDepth, saved } = this.frame;
    const { stackPointer, framePointer } = this.code.target.registers;
    const { usesFramePointer } = this.code;
    const whole = usesFramePointer
      ? this.state(framePointer, pointerDepth, saved)
      : this.state(stackPointer, size, saved);
    return [
      ...leadingTo(
        this.add(stackPointer, stackPointer, -first),
        this.state(stackPointer, first, []),
      ),
      ...leadingTo(this.transfer('store'), this.state(stackPointer, first, saved)),
      ...leadingTo(
        usesFramePointer ? this.add(framePointer, stackPointer, first - pointerDepth) : [],
        whole,
      ),
      ...leadingTo(this.add(stackPointer, stackPointer, first - size), whole),
      ...leadingTo(this.makeRooms()),
    ];
  }

  epilogue(): MachineInstruction[] {
    const { size, firstAdjustment: first, pointerDepth, saved } = this.frame;
    const { stackPointer, framePointer } = this.code.target.registers;
    const release = this.code.usesFramePointer
      ? this.add(stackPointer, framePointer, pointerDepth - first)
      : this.add(stackPointer, stackPointer, size - first);
    return [
      ...leadingTo(release, this.state(stackPointer, first, saved)),
      ...leadingTo(this.transfer('load')),
      ...leadingTo(this.add(stackPointer, stackPointer, first), this.state(stackPointer, 0, [])),
    ];
  }

  /** Like `alloca`, this moves the outgoing arguments down. */
  private makeRooms(): string[] {
    const { code, frame } = this;
    const { stackPointer } = code.target.registers;
    const rooms = [...code.indirectSlots].flatMap(([slot, makeRoom]) => {
      if (!frame.has(slot)) return [];
      const { base, offset } = frame.locate({ slot, offset: 0 });
      return [...makeRoom, ...this.access('store', stackPointer, base, offset)];
    });
    if (rooms.length === 0) return [];
    return [
      ...this.add(stackPointer, stackPointer, frame.outgoingSize),
      ...rooms,
      ...this.add(stackPointer, stackPointer, -frame.outgoingSize),
    ];
  }

  private state(base: number, offset: number, saved: readonly SavedRegister[]): FrameState {
    const { firstAdjustment } = this.frame;
    const places = saved.map(
      ({ register, offset }) => [register, offset - firstAdjustment] as const,
    );
    return { base, offset, saved: new Map(places) };
  }

  private add(to: number, from: number, amount: number): string[] {
    return this.code.target.syntax.addOffset(this.nameOf(to), this.nameOf(from), amount);
  }

  private transfer(direction: 'load' | 'store'): string[] {
    const { stackPointer } = this.code.target.registers;
    return this.frame.saved.flatMap(({ register, offset }) =>
      this.access(direction, register, stackPointer, offset),
    );
  }

  private access(
    direction: 'load' | 'store',
    register: number,
    base: number,
    offset: number,
  ): string[] {
    const { size, [direction]: template } = this.code.classOf(register);
    const place = this.code.target.syntax.memoryOperand(this.nameOf(base), offset, size);
    const access = new MachineInstruction('plain', template, [register], []);
    return [...place.setup, access.fill(template, this.nameOf, place.operand)];
  }
}

/** Instructions for these lines, of which the last leaves the frame in `state`. */
function leadingTo(lines: readonly string[], state?: FrameState): MachineInstruction[] {
  return lines.map((line, index) => {
    const instruction = new MachineInstruction('plain', line.replaceAll('%', '%%'), [], []);
    if (index === lines.length - 1) instruction.frameState = state;
    return instruction;
  });
}

/** Makes the returning blocks jump to one new block that returns, and gives that block. */
function shareReturn(code: MachineFunction, returning: readonly MachineBlock[]): MachineBlock {
  const shared = code.newBlock();
  shared.instructions = [returning.at(-1)!.terminator];
  shared.frequency = returning.reduce((sum, { frequency }) => sum + frequency, 0);
  for (const block of returning) {
    const jump = newJump();
    jump.location = block.instructions.pop()!.location;
    block.instructions.push(jump);
    block.successors = [shared];
    block.chances = [1];
  }
  code.blocks.push(shared);
  code.linkPredecessors();
  return shared;
}

/** Sets the frame up in the first of `framed`, and takes it down wherever one of them leaves. */
export function insertPrologueAndEpilogues(code: MachineFunction): void {
  const frame = (code.frame = new Frame(code));
  const framed = code.blocks.filter(({ hasFrame }) => hasFrame);
  const frameCode = new FrameCode(code, frame);
  const insert = (block: MachineBlock, index: number, originals: MachineInstruction[]): void => {
    const instructions = originals.map((original) => original.clone());
    const location = index === 0 ? code.source.attributes.location : block.terminator.location;
    for (const instruction of instructions) instruction.location = location;
    block.instructions.splice(index, 0, ...instructions);
  };
  const epilogue = frameCode.epilogue();
  let returning = framed.filter(({ terminator }) => terminator.kind === 'return');
  if (returning.length > 1 && epilogue.length > REPEATED_EPILOGUE) {
    returning = [shareReturn(code, returning)];
  }
  const calling = framed.filter(({ terminator }) => terminator.kind === 'tailCall');
  for (const block of [...returning, ...calling]) insert(block, -1, epilogue);
  insert(framed[0], 0, frameCode.prologue());
}
