import type { Block, IrFunction } from '../../ir/function.js';
import { keepInstructions, phisOf } from '../../ir/graph.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import { isPure, writesMemory } from '../../ir/traits.js';

/** Moves a computation down to the branch that alone needs it, but never into a loop. */
export function sinkInstructions(owner: IrFunction): boolean {
  if (owner.blocks.length < 2) return false;
  const forest = owner.forest();
  const { dominators } = forest;
  // By value id, the nearest block that dominates all the uses seen so far.
  const needs = new Array<Block | undefined>(owner.valueCount).fill(undefined);
  const use = ({ id, block }: Value, user: Block): void => {
    const known = needs[id];
    if (!block || known === user || known === block) return;
    needs[id] = known ? dominators.commonDominator(known, user) : user;
  };
  const placeFor = ({ id }: Instruction, block: Block): Block => {
    let place = needs[id] ?? block;
    const isInOtherLoop = (): boolean => {
      const loop = forest.loopOf(place);
      return loop !== undefined && !forest.contains(loop, block);
    };
    // A join runs as often as the branch above it.
    while (place !== block && (place.predecessors.length > 1 || isInOtherLoop()))
      place = dominators.parent(place);
    return place;
  };
  for (const block of owner.blocks) {
    for (const { operands } of phisOf(block))
      operands.forEach((value, index) => use(value, block.predecessors[index]));
  }
  const arrivals = new Map<Block, Instruction[]>();
  for (const block of dominators.reversePostorder.toReversed()) {
    let isMemoryKept = true;
    for (let index = block.instructions.length - 1; index >= 0; index--) {
      const instruction = block.instructions[index];
      if (instruction.op === 'phi') break;
      const isLoad = instruction.op === 'load' && !instruction.access.volatile && isMemoryKept;
      let place = isLoad || isPure(instruction) ? placeFor(instruction, block) : block;
      // Only on the edge itself is memory known to stay as it is.
      while (isLoad && place !== block && dominators.parent(place) !== block)
        place = dominators.parent(place);
      if (isLoad && place.predecessors.length > 1) place = block;
      isMemoryKept &&= !writesMemory(instruction);
      if (place !== block && !arrivals.get(place)?.push(instruction))
        arrivals.set(place, [instruction]);
      instruction.block = place;
      for (const operand of instruction.operands) use(operand, place);
    }
  }
  if (arrivals.size === 0) return false;
  for (const block of owner.blocks)
    keepInstructions(block, (instruction) => instruction.block === block);
  for (const [block, instructions] of arrivals) {
    const phis = phisOf(block);
    block.instructions = [
      ...phis,
      ...instructions.reverse(),
      ...block.instructions.slice(phis.length),
    ];
  }
  return true;
}
