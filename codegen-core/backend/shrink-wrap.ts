import {
  type MachineBlock,
  type MachineFunction,
  type MachineInstruction,
  newJump,
} from './machine.js';
import { removeUnreachable } from './tidy.js';

/** The longest returning block that is copied to give an early exit its own. */
const COPIED_RETURN = 4;
/** How many blocks may run before the prologue. */
const MAXIMUM_BLOCKS = 16;

/** Moves into callee-saved registers that wait for the prologue, by their destination. */
type Delayed = ReadonlyMap<number, MachineInstruction>;

/** A block as it would be without a frame, and what follows it. */
interface Unframed {
  readonly block: MachineBlock;
  readonly instructions: MachineInstruction[];
  readonly delayed: Delayed;
  /** For each successor; nothing for one that needs the frame. */
  readonly next: (Unframed | undefined)[];
}

function leaves({ terminator }: MachineBlock): boolean {
  return terminator.kind === 'return' || terminator.kind === 'tailCall';
}

class ShrinkWrapping {
  private readonly code: MachineFunction;
  private readonly saved: ReadonlySet<number>;
  private blockCount: number = 0;

  constructor(code: MachineFunction) {
    const { classes, returnAddress, stackPointer } = code.target.registers;
    this.code = code;
    this.saved = new Set([
      returnAddress,
      stackPointer,
      ...classes.flatMap(({ calleeSaved }) => calleeSaved),
    ]);
  }

  /** Nothing unless some way from here leaves the function without a frame. */
  plan(block: MachineBlock, inherited: Delayed): Unframed | undefined {
    const isShared = block.predecessors.length > 1;
    if (isShared && !(leaves(block) && block.instructions.length <= COPIED_RETURN))
      return undefined;
    if (block.table || block.addressLabel || ++this.blockCount > MAXIMUM_BLOCKS) return undefined;
    const delayed = new Map(inherited);
    const instructions: MachineInstruction[] = [];
    for (const original of block.instructions) {
      const instruction = original.clone();
      instruction.inputs = original.inputs.map(
        (register) => delayed.get(register)?.inputs[0] ?? register,
      );
      const { kind, frame, inputs, outputs } = instruction;
      const isSaved = (register: number): boolean => this.saved.has(register);
      if (frame || kind === 'call' || kind === 'asm' || inputs.some(isSaved)) return undefined;
      if (kind === 'move' && inputs[0] === outputs[0]) continue;
      if (kind === 'move' && isSaved(outputs[0])) delayed.set(outputs[0], instruction);
      else if (outputs.some(isSaved)) return undefined;
      else {
        // Such a value is lost, so its register must not be read before the function leaves.
        const lost = [...delayed].filter(([, move]) => outputs.includes(move.inputs[0]));
        if (lost.length > 0 && !leaves(block)) return undefined;
        for (const [register] of lost) delayed.delete(register);
        instructions.push(instruction);
      }
    }
    const next = block.successors.map((successor) => this.plan(successor, delayed));
    return leaves(block) || next.some(Boolean) ? { block, instructions, delayed, next } : undefined;
  }

  /** Builds the planned blocks. Each way on into the old ones gets a block for the prologue. */
  build({ block, instructions, delayed, next }: Unframed, built: MachineBlock[]): MachineBlock {
    const copy = this.code.newBlock();
    built.push(copy);
    Object.assign(copy, {
      instructions,
      frequency: block.frequency,
      chances: block.chances,
      hasFrame: false,
    });
    copy.successors = block.successors.map((successor, index) => {
      if (next[index]) return this.build(next[index], built);
      const entrance = this.code.newBlock();
      entrance.instructions = [...[...delayed.values()].map((move) => move.clone()), newJump()];
      entrance.successors = [successor];
      entrance.frequency = block.frequency * block.chances[index];
      built.push(entrance);
      return entrance;
    });
    return copy;
  }
}

function countEntrances({ next }: Unframed): number {
  return next.reduce((sum, way) => sum + (way ? countEntrances(way) : 1), 0);
}

/** Keeps one way into the framed code: the first test that needs it is then the last without. */
function prune(plan: Unframed): Unframed | undefined {
  if (countEntrances(plan) <= 1) return plan;
  const open = plan.next.flatMap((way, index) => (!way || countEntrances(way) > 0 ? [index] : []));
  if (open.length > 1) return undefined;
  const next = plan.next.with(open[0], prune(plan.next[open[0]]!));
  return next.some(Boolean) ? { ...plan, next } : undefined;
}

/** Runs a function's opening tests and early exits before its prologue. */
export function shrinkWrap(code: MachineFunction): void {
  if (code.usesFramePointer) return;
  const wrapping = new ShrinkWrapping(code);
  const whole = wrapping.plan(code.blocks[0], new Map());
  const plan = whole && prune(whole);
  if (!plan || countEntrances(plan) === 0) return;
  const built: MachineBlock[] = [];
  wrapping.build(plan, built);
  code.blocks = [...built, ...code.blocks];
  removeUnreachable(code);
}
