/** Picks the number of lanes, and weighs the vector loop against the scalar one. */
import type { Block } from '../../ir/function.js';
import type { Instruction } from '../../ir/instruction.js';
import { isVectorInstruction } from '../../ir/vector-operations.js';
import {
  type Element,
  elementBits,
  elementOf,
  isMask,
  isVector,
  LANE_COUNTS,
  type LaneCount,
  vectorOf,
  type VectorType,
} from '../../ir/vector-types.js';
import type { VectorUnit } from '../../targets/vector-unit.js';
import { generateLoop, type VectorLoop } from './generate.js';
import { Missed } from './missed.js';
import type { Plan } from './plan.js';
import { registerPressure } from './pressure.js';

/** What a loop is taken to run for, unless it is known to run less. */
const TYPICAL_COUNT = 256;
/** A value that finds no register is stored and loaded, at this cost for each of its registers. */
const SPILL_COST = 4;

interface Choice {
  readonly loop: VectorLoop;
  readonly cost: number;
}

function typesOf({ type, operands, vector }: Instruction): VectorType[] {
  return [vector.shape, type, ...operands.map((operand) => operand.type)].filter(isVector);
}

function vectorInstructions(blocks: readonly Block[]): Instruction[] {
  return blocks.flatMap(({ instructions }) => instructions.filter(isVectorInstruction));
}

function costOf(instruction: Instruction, unit: VectorUnit): number | undefined {
  if (!isVectorInstruction(instruction)) return instruction.op === 'phi' ? 0 : 1;
  const { operation, shape } = instruction.vector;
  const types = typesOf(instruction);
  if (types.some((type) => unit.registersFor(type) === undefined)) return undefined;
  const source = instruction.operands[operation.endsWith('Indexed') ? 1 : 0]?.type;
  const from = source && isVector(source) && !isMask(source) ? source : undefined;
  return unit.cost(operation, shape, from);
}

function typicalCount({ trips }: Plan): number {
  return Math.min(Number(trips.maximum), TYPICAL_COUNT);
}

/** Addresses that move evenly become pointers, so that they cost one addition each. */
function scalarCost({ body, evolution, accesses }: Plan): number {
  const isWork = (value: Instruction): boolean => value.type !== 'i64' || !evolution.of(value);
  const pointers = new Set(accesses.map(({ start, step }) => start.withoutConstant.key + step.key));
  return body.block.instructions.filter(isWork).length + pointers.size;
}

/** The cost of all iterations, or the instruction that the target does not have. */
function weigh(
  loop: VectorLoop,
  lanes: number,
  plan: Plan,
  unit: VectorUnit,
): number | Instruction {
  const once = [loop.test, loop.before, ...loop.after].flatMap(({ instructions }) => instructions);
  const { instructions } = loop.loop;
  const lacking = [...instructions, ...once].find((one) => costOf(one, unit) === undefined);
  if (lacking) return lacking;
  const total = (all: Instruction[]): number =>
    all.reduce((sum, one) => sum + costOf(one, unit)!, 0);
  const spills = Math.max(0, registerPressure(loop, unit) - unit.registerCount);
  const strips = Math.ceil(typicalCount(plan) / Math.min(lanes, Number(plan.reach ?? lanes)));
  return (
    total(once) + loop.conditions.length + strips * (total(instructions) + SPILL_COST * spills)
  );
}

/** Those that keep the widest elements within the target's largest group of registers. */
function laneCountsFor(elements: readonly Element[], unit: VectorUnit): LaneCount[] {
  const groups = (lanes: LaneCount): number[] =>
    elements.map((element) => unit.registersFor(vectorOf(lanes, element)) ?? Infinity);
  const possible = LANE_COUNTS.filter((lanes) => groups(lanes).every(Number.isFinite));
  const missing = elements.find((element) =>
    LANE_COUNTS.every((lanes) => !unit.registersFor(vectorOf(lanes, element))),
  );
  if (missing) throw new Missed(`the target has no vectors of ${missing}`);
  const small = possible.filter((lanes) => Math.max(...groups(lanes)) <= unit.largestGroup);
  return small.length > 0 ? small : possible.slice(0, 1);
}

export function chooseLoop(plan: Plan, unit: VectorUnit, weighsCost: boolean): VectorLoop {
  const sample = generateLoop(plan, unit, LANE_COUNTS[0], 'i8');
  const elements = vectorInstructions([sample.loop])
    .filter(({ vector }) => vector.operation !== 'length')
    .flatMap(typesOf)
    .filter((type) => !isMask(type))
    .map(elementOf);
  if (elements.length === 0) throw new Missed('the loop only counts');
  const [narrowest] = elements.toSorted((one, other) => elementBits(one) - elementBits(other));
  let best: Choice | undefined;
  let lacking = 'mix of widths';
  for (const lanes of laneCountsFor([...new Set(elements)], unit)) {
    const loop = generateLoop(plan, unit, lanes, narrowest);
    const cost = weigh(loop, lanes, plan, unit);
    if (typeof cost !== 'number')
      lacking = `'${cost.vector.operation}' of ${elementOf(cost.vector.shape)}`;
    else if (!best || cost < best.cost) best = { loop, cost };
  }
  if (!best) throw new Missed(`the target has no vector ${lacking}`);
  if (weighsCost && best.cost >= typicalCount(plan) * scalarCost(plan))
    throw new Missed('the vector loop would cost more than the scalar one');
  return best.loop;
}
