import type { Instruction, Value } from '../../ir/instruction.js';
import { isVectorInstruction } from '../../ir/vector-operations.js';
import { isVector } from '../../ir/vector-types.js';
import type { VectorUnit } from '../../targets/vector-unit.js';
import type { VectorLoop } from './generate.js';

/** The operands that take vector registers. */
export function vectorOperands(user: Instruction, unit: VectorUnit): Value[] {
  const { operands } = user;
  const isAbsorbed = (operand: Value, position: number): boolean =>
    operand.op === 'vector' &&
    operand.vector.operation === 'splat' &&
    isVectorInstruction(user) &&
    unit.absorbsSplat(user.vector.operation, operand.vector.shape, position);
  return operands.filter(
    (operand, position) => isVector(operand.type) && !isAbsorbed(operand, position),
  );
}

/** The most registers that the loop has in use at once. */
export function registerPressure({ loop, after }: VectorLoop, unit: VectorUnit): number {
  const sizeOf = ({ type }: Value): number => (isVector(type) ? unit.registersFor(type)! : 0);
  const work = loop.instructions.filter(({ op }) => op !== 'phi');
  const live = new Set([
    ...loop.instructions.flatMap(({ op, operands }) => (op === 'phi' ? operands.slice(1) : [])),
    ...work.flatMap((user) => vectorOperands(user, unit)).filter(({ block }) => block !== loop),
    ...after[0].instructions
      .flatMap(({ operands }) => operands)
      .filter(({ block }) => block === loop),
  ]);
  const total = (): number => [...live].reduce((sum, value) => sum + sizeOf(value), 0);
  let most = total();
  for (const instruction of work.toReversed()) {
    if (!live.delete(instruction) && instruction.type !== 'void') continue;
    const operands = vectorOperands(instruction, unit);
    // A result may take the place of an operand of its own type that dies here.
    const reuses = operands.some(
      (operand) => operand.type === instruction.type && !live.has(operand),
    );
    for (const operand of operands) live.add(operand);
    most = Math.max(most, total() + (reuses ? 0 : sizeOf(instruction)));
  }
  return most;
}
