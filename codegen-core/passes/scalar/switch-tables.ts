import { Emitter } from '../../ir/emitter.js';
import type { Block, IrFunction } from '../../ir/function.js';
import {
  addPredecessor,
  incomingValues,
  LayoutChanges,
  removePredecessor,
  removeUnreachableBlocks,
} from '../../ir/graph.js';
import type { Value } from '../../ir/instruction.js';
import { integerOfSize, isInteger, sizeOf } from '../../ir/types.js';
import { signedWidth } from '../../ir/widths.js';
import type { PassContext } from '../pass.js';

/** What a way out of a switch does, if it only brings values to a join or, without one, returns them. */
interface Outcome {
  readonly join: Block | undefined;
  readonly values: readonly Value[];
}

function outcomeOf(from: Block, way: Block): Outcome {
  const { instructions, terminator, successors } = way;
  if (instructions.length === 1 && terminator.op === 'return')
    return { join: undefined, values: terminator.operands };
  if (instructions.length > 1 || terminator.op !== 'jump')
    return { join: way, values: incomingValues(way, from) };
  return { join: successors[0], values: incomingValues(successors[0], way) };
}

function isNumber({ op, type }: Value): boolean {
  return op === 'const' && isInteger(type) && sizeOf(type) <= 8;
}

/** Loads entry `index` of a table of constants, each as narrow as all allow. */
function lookUp(
  emitter: Emitter,
  entries: readonly Value[],
  index: Value,
  { module }: PassContext,
): Value {
  const bits = entries.reduce((widest, entry) => Math.max(widest, signedWidth(entry)), 8);
  const size = 2 ** Math.ceil(Math.log2(bits / 8));
  const bytes = Uint8Array.from({ length: entries.length * size }, (_, position) =>
    Number((entries[Math.floor(position / size)].value >> BigInt((position % size) * 8)) & 0xffn),
  );
  const table = emitter.address(module.constantData(bytes, size));
  const address = emitter.binary('add', table, emitter.immediate('mul', index, size));
  const entry = emitter.load(integerOfSize(size), address, { signed: true });
  return emitter.resize(entry, entries[0].type as 'i32' | 'i64', true);
}

function convert(owner: IrFunction, block: Block, context: PassContext): Block | undefined {
  const { terminator, successors } = block;
  const { cases, operands, location } = terminator;
  if (cases.length < context.target.costs.jumpTableCases) return undefined;
  const [start, end] = [cases[0].low, cases.at(-1)!.high];
  if (end - start >= cases.length * context.parameters['jump-table-max-growth-ratio'])
    return undefined;
  const outcomes = successors.map((way) => outcomeOf(block, way));
  const rows = new Array<Outcome>(Number(end - start) + 1).fill(outcomes[0]);
  for (const { low, high, successor } of cases)
    rows.fill(outcomes[successor], Number(low - start), Number(high - start) + 1);
  const [{ join, values }] = rows;
  const fits = (row: Outcome): boolean =>
    row.join === join &&
    row.values.length === values.length &&
    row.values.every(
      (value, column) =>
        (value === values[column] && !value.block) || (isNumber(value) && isNumber(values[column])),
    );
  if (values.length === 0 || !rows.every(fits)) return undefined;

  const emitter = new Emitter(owner, block);
  const inside = owner.newBlock();
  emitter.location = location;
  for (const way of successors.slice(1)) removePredecessor(way, block);
  block.instructions.pop();
  const offset = emitter.offset(operands[0], -start);
  emitter.emit('branch', 'void', [
    emitter.compare('ule', offset, emitter.constant(offset.type, end - start)),
  ]);
  block.successors = [inside, successors[0]];
  inside.predecessors = [block];
  emitter.block = inside;
  const index = emitter.resize(offset, owner.addressType, true);
  const results = values.map((first, column) => {
    const entries = rows.map((row) => row.values[column]);
    return entries.every((entry) => entry === first)
      ? first
      : lookUp(emitter, entries, index, context);
  });
  emitter.emit(join ? 'jump' : 'return', 'void', join ? [] : results);
  inside.successors = join ? [join] : [];
  if (join) addPredecessor(join, inside, results);
  return inside;
}

/** Replaces a switch that only chooses among numbers by a look-up in a table. */
export function convertSwitches(owner: IrFunction, context: PassContext): boolean {
  const layout = new LayoutChanges<Block>();
  let changed = false;
  for (const block of owner.blocks) {
    const added = block.terminator.op === 'switch' ? convert(owner, block, context) : undefined;
    if (added) layout.placeAfter(block, added);
    changed ||= added !== undefined;
  }
  layout.applyTo(owner);
  if (changed) removeUnreachableBlocks(owner);
  return changed;
}
