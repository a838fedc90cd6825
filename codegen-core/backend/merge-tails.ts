import { LayoutChanges } from '../ir/graph.js';
import type { PassContext } from '../passes/pass.js';
import {
  type MachineBlock,
  type MachineFunction,
  type MachineInstruction,
  newJump,
} from './machine.js';

/** How many instructions before their terminators two blocks have in common. */
function commonLength(first: MachineBlock, second: MachineBlock): number {
  const limit = Math.min(first.instructions.length, second.instructions.length);
  const isCommon = (distance: number): boolean =>
    isSame(first.instructions.at(-1 - distance)!, second.instructions.at(-1 - distance)!);
  let length = 0;
  while (length + 1 < limit && isCommon(length + 1)) length++;
  return length;
}

function isSame(first: MachineInstruction, second: MachineInstruction): boolean {
  return (
    first.template === second.template && first.kind !== 'asm' && first.identity === second.identity
  );
}

/** Blocks with the same key end in the same two instructions, and go to the same places. */
function keyOf({
  instructions,
  successors,
  terminator,
  hasFrame,
  table,
}: MachineBlock): string | undefined {
  const last = instructions.at(-2);
  if (!last || table) return undefined;
  return `${last.identity} ${terminator.kind} ${terminator.identity} ${successors.map(({ id }) => id).join()} ${hasFrame}`;
}

/** Moves a block's last instructions into a new block. */
function splitOff(code: MachineFunction, block: MachineBlock, length: number): MachineBlock {
  const { successors, chances, frequency, hasFrame } = block;
  const instructions = block.instructions.slice(-1 - length);
  return Object.assign(code.newBlock(), { instructions, successors, chances, frequency, hasFrame });
}

function replaceTail(block: MachineBlock, length: number, tail: MachineBlock): void {
  const jump = newJump();
  jump.location = block.instructions.at(-1 - length)!.location;
  block.instructions.splice(-1 - length, length + 1, jump);
  block.successors = [tail];
  block.chances = [1];
}

/** Keeps one copy of what several blocks do last on their way to the same place. */
export function mergeTails(code: MachineFunction, { parameters }: PassContext): void {
  // A sanitizer's report finds its source line by the address of a call.
  if (code.source.attributes.isSanitized) return;
  const groups = new Map<string, MachineBlock[]>();
  const enlist = (block: MachineBlock): void => {
    const key = keyOf(block);
    if (key !== undefined && !groups.get(key)?.push(block)) groups.set(key, [block]);
  };
  code.blocks.forEach(enlist);
  const layout = new LayoutChanges<MachineBlock>();
  const anchors = new Map<MachineBlock, MachineBlock>();
  // The map grows while it is read: blocks that now jump to one tail may have more in common.
  for (const group of groups.values()) {
    const [busiest, ...others] = group.toSorted((left, right) => right.frequency - left.frequency);
    const lengths = others.map((other) => commonLength(busiest, other));
    const isWorthIt = (length: number, index: number): boolean => {
      const { instructions, terminator, frequency } = others[index];
      // A block that jumps anyway, or that goes whole, runs no more instructions than before.
      const isFree = terminator.kind === 'jump' || length === instructions.length - 1;
      return (
        length > 0 && (isFree || (frequency < 1 && length >= parameters['min-crossjump-insns']))
      );
    };
    const joining = others.filter((_, index) => isWorthIt(lengths[index], index));
    if (joining.length === 0) continue;
    const length = Math.min(...lengths.filter(isWorthIt));
    const tail = splitOff(code, busiest, length);
    tail.frequency = joining.reduce((sum, { frequency }) => sum + frequency, tail.frequency);
    anchors.set(tail, busiest);
    for (const block of [busiest, ...joining]) replaceTail(block, length, tail);
    for (const block of [busiest, ...joining]) enlist(block);
  }
  for (const [tail, anchor] of [...anchors].reverse()) layout.placeAfter(anchor, tail);
  layout.applyTo(code);
}
