import { Frame } from './frame.js';
import { type MachineBlock, type MachineFunction, MachineInstruction, newJump } from './machine.js';

/** An epilogue of up to this many instructions is repeated rather than jumped to. */
const REPEATED_EPILOGUE = 2;

class FrameCode {
  private readonly code: MachineFunction;
  private readonly frame: Frame;

  constructor(code: MachineFunction, frame: Frame) {
    this.code = code;
    this.frame = frame;
  }

  prologue(): string[] {
    const { size, firstAdjustment, variadicSize } = this.frame;
    const { stackPointer, framePointer } = this.code.target.registers;
    return [
      ...this.add(stackPointer, stackPointer, -firstAdjustment),
      ...this.transfer('store'),
      ...(this.code.usesFramePointer
        ? this.add(framePointer, stackPointer, firstAdjustment - variadicSize)
        : []),
      ...this.add(stackPointer, stackPointer, firstAdjustment - size),
    ];
  }

  epilogue(): string[] {
    const { size, firstAdjustment, variadicSize } = this.frame;
    const { stackPointer, framePointer } = this.code.target.registers;
    return [
      ...(this.code.usesFramePointer
        ? this.add(stackPointer, framePointer, variadicSize - firstAdjustment)
        : this.add(stackPointer, stackPointer, size - firstAdjustment)),
      ...this.transfer('load'),
      ...this.add(stackPointer, stackPointer, firstAdjustment),
    ];
  }

  private add(to: number, from: number, amount: number): string[] {
    const { registers, syntax } = this.code.target;
    return syntax.addOffset(registers.names[to], registers.names[from], amount);
  }

  private transfer(direction: 'load' | 'store'): string[] {
    const { registers, syntax } = this.code.target;
    return this.frame.saved.flatMap(({ register, offset }) => {
      const template = registers.classes[this.code.classes[register]][direction];
      const place = syntax.memoryOperand(registers.names[registers.stackPointer], offset);
      const line = template.replace('%0', registers.names[register]).replace('%f', place.operand);
      return [...place.setup, line];
    });
  }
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
  const insert = (block: MachineBlock, index: number, lines: string[]): void => {
    const instructions = lines.map((line) => new MachineInstruction('plain', line, [], []));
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
