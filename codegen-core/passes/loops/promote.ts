import type { Block, IrFunction } from '../../ir/function.js';
import { LayoutChanges, splitEdge } from '../../ir/graph.js';
import type { Instruction } from '../../ir/instruction.js';
import { type Loop, type LoopForest, mayHaveLoops } from '../../ir/loops.js';
import { loopsWithPreheaders } from '../../ir/preheaders.js';
import { Inserter, rewrite } from '../../ir/rewrite.js';
import { isCheck, isPure, isTerminator } from '../../ir/traits.js';
import { valueTypeOf } from '../../ir/types.js';
import { Variables } from '../../ir/variables.js';
import { Aliases, extentOf, isSameExtent } from '../analysis/aliases.js';
import { Restrictions } from '../analysis/restrictions.js';
import { extendNarrow } from '../lowering/bytes.js';
import type { PassContext } from '../pass.js';
import { alwaysRuns, isInvariant } from './hoist.js';

/** Loops with more loads and stores are left alone, as each is compared with each. */
const MAXIMUM_ACCESSES = 64;
/** Each way out of the loop gets its own copy of the stores. */
const MAXIMUM_EXITS = 2;

/** The loop's loads and stores, unless something else in it touches memory. */
function accessesOf(loop: Loop<Block>): Instruction[] {
  const accesses: Instruction[] = [];
  for (const { instructions } of loop.blocks) {
    for (const instruction of instructions) {
      const { op } = instruction;
      if (op === 'phi' || isPure(instruction) || isTerminator(instruction)) continue;
      if (isCheck(instruction)) continue;
      if ((op !== 'load' && op !== 'store') || accesses.push(instruction) > MAXIMUM_ACCESSES)
        return [];
    }
  }
  return accesses;
}

/** Groups of accesses to one fixed place that nothing else touches, each led by a sure store. */
function findPlaces(
  loop: Loop<Block>,
  forest: LoopForest<Block>,
  aliases: Aliases,
): Instruction[][] {
  const accesses = accessesOf(loop);
  const places: Instruction[][] = [];
  for (const store of accesses) {
    if (store.op !== 'store' || !isInvariant(store.operands[0], loop, forest)) continue;
    if (places.some((place) => place.includes(store))) continue;
    const extent = extentOf(store);
    // Stores of different types may well hit one place, and the last must stay last.
    const untyped = { ...extent, aliasSet: 0 };
    const touching = accesses.filter((other) =>
      aliases.mayOverlap(other.op === 'store' ? untyped : extent, extentOf(other)),
    );
    const isAlike = (other: Instruction): boolean =>
      isSameExtent(extent, extentOf(other)) &&
      other.access.type === store.access.type &&
      other.access.aliasSet === store.access.aliasSet &&
      !other.access.volatile;
    // Without a sure store, the one after the loop could race with another thread.
    if (touching.every(isAlike) && alwaysRuns(store.block!, loop, forest))
      places.push([store, ...touching]);
  }
  return places;
}

/** Keeps in a register what a loop keeps storing to one place, and stores it once afterwards. */
export function promoteStores(owner: IrFunction, { module }: PassContext): boolean {
  if (!mayHaveLoops(owner)) return false;
  const forest = loopsWithPreheaders(owner);
  const aliases = new Aliases(owner, module, new Restrictions(owner));
  const plans = forest.loops.flatMap((loop) => {
    const preheader = forest.preheaderOf(loop);
    const isInnermost = loop.blocks.every((block) => forest.loopOf(block) === loop);
    if (!preheader || !isInnermost) return [];
    const exits = loop.blocks.flatMap((from) =>
      from.successors.filter((to) => !forest.contains(loop, to)).map((to) => ({ from, to })),
    );
    const canLeave = exits.length <= MAXIMUM_EXITS && !exits.some(({ to }) => to.addressLabel);
    const places = canLeave ? findPlaces(loop, forest, aliases) : [];
    return places.length > 0 ? [{ preheader, exits, places }] : [];
  });
  if (plans.length === 0) return false;

  const variables = new Variables(owner);
  const variableOf = new Map<Instruction, number>();
  const layout = new LayoutChanges<Block>();
  for (const { preheader, exits, places } of plans) {
    const landings = exits.map(({ from, to }) => splitEdge(owner, from, to));
    landings.forEach((landing, index) => layout.placeAfter(exits[index].from, landing));
    for (const place of places) {
      const [{ access, operands, location }] = place;
      const variable = variables.create(valueTypeOf(access.type));
      for (const member of place) variableOf.set(member, variable);
      const before = new Inserter(owner, preheader, location);
      variables.set(before, variable, before.load(access.type, operands[0], access));
      for (const landing of landings) {
        const after = new Inserter(owner, landing, location);
        after.store(access.type, operands[0], variables.get(after, variable), access);
      }
    }
  }
  layout.applyTo(owner);
  rewrite(owner, (instruction, emitter) => {
    const variable = variableOf.get(instruction);
    if (variable === undefined) return undefined;
    const { type, signed } = instruction.access;
    if (instruction.op === 'load')
      return extendNarrow(emitter, variables.get(emitter, variable), type, signed);
    variables.set(emitter, variable, instruction.operands[1]);
    return 'drop';
  });
  variables.resolve();
  return true;
}
