import type { Emitter } from '../../ir/emitter.js';
import type { IrFunction } from '../../ir/function.js';
import { someInstruction } from '../../ir/graph.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import { type Replacement, rewrite } from '../../ir/rewrite.js';
import { alignmentAt, sizeOf, valueTypeOf } from '../../ir/types.js';
import { constantObjectAt, readConstant } from '../analysis/constant-data.js';
import type { PassContext } from '../pass.js';
import { type Chunk, chunksOf, extendNarrow, loadChunks, storeChunks } from './bytes.js';
import { callProcedure } from './library-call.js';

/** The best alignment up to `wanted` that an address has, or that its slot can be given. */
function obtainAlignment(
  address: Value,
  known: number,
  wanted: number,
  context: PassContext,
): number {
  if (known >= wanted || context.target.costs.fastMisalignedAccess) return wanted;
  let base = 1;
  if (address.op === 'slot')
    base = address.slot.alignment = Math.max(address.slot.alignment, wanted);
  else if (address.op === 'address' && context.isFinal(address.symbol)) {
    base = context.module.data.get(address.symbol)?.alignment ?? 1;
  }
  return Math.min(wanted, Math.max(known, alignmentAt(base, Number(address.value))));
}

/** A copy of it stores constants, so its alignment does not matter. */
function hasKnownBytes(address: Value, context: PassContext): boolean {
  return constantObjectAt(address, context)?.relocations.length === 0;
}

/** The scalar stores that copy or clear a block, if they are few. */
export function piecesOfBlock(
  { operands, memoryBlock: { size, alignment } }: Instruction,
  { addressType }: IrFunction,
  context: PassContext,
): Chunk[] | undefined {
  const from = operands.at(1);
  let unit = obtainAlignment(operands[0], alignment, sizeOf(addressType), context);
  if (from && !hasKnownBytes(from, context)) unit = obtainAlignment(from, alignment, unit, context);
  const limit = context.target.costs[from ? 'piecesPerCopy' : 'piecesPerClear'];
  const chunks = size <= limit * unit ? chunksOf(size, unit) : undefined;
  return chunks && chunks.length <= limit ? chunks : undefined;
}

/** Copies or clears a block by pieces if they are few, and else through the C library. */
export function expandBlockOperation(
  instruction: Instruction,
  emitter: Emitter,
  context: PassContext,
): void {
  const { size, alignment, volatile } = instruction.memoryBlock;
  const { addressType } = emitter.function;
  const [to, from] = [instruction.operands[0], instruction.operands.at(1)];
  const chunks = piecesOfBlock(instruction, emitter.function, context);
  if (!chunks) {
    const filler = from ?? emitter.constant('i32', 0);
    const values = [to, filler, emitter.constant(addressType, size)];
    callProcedure(emitter, from ? 'memcpy' : 'memset', values);
    return;
  }
  const sourceAlignment = from && hasKnownBytes(from, context) ? alignment : Infinity;
  for (const { offset, type } of chunks) {
    const source = from && emitter.offset(from, offset);
    const options = { volatile, alignment: Math.min(sizeOf(type), sourceAlignment) };
    const value = source
      ? (readConstant(emitter.function, source, { type, signed: false }, context) ??
        emitter.load(type, source, options))
      : emitter.constant(valueTypeOf(type), 0);
    emitter.store(type, emitter.offset(to, offset), value, { volatile });
  }
}

function isMisaligned(instruction: Instruction): boolean {
  if (instruction.op !== 'load' && instruction.op !== 'store') return false;
  return instruction.access.alignment < sizeOf(instruction.access.type);
}

/** Where the machine is slow at them or traps, replaces misaligned accesses by narrower ones. */
export function splitMisalignedAccesses(owner: IrFunction, context: PassContext): boolean {
  if (!someInstruction(owner, isMisaligned)) return false;
  return rewrite(owner, (instruction, emitter): Replacement => {
    if (!isMisaligned(instruction)) return undefined;
    const { op, access, operands } = instruction;
    const size = sizeOf(access.type);
    const alignment = obtainAlignment(operands[0], access.alignment, size, context);
    if (alignment === size) return undefined;
    const [chunks, options] = [chunksOf(size, alignment), { ...access, alignment }];
    if (op === 'store') {
      storeChunks(emitter, operands[0], operands[1], chunks, options);
      return 'drop';
    }
    const value = loadChunks(emitter, access.type, operands[0], chunks, options);
    return access.signed ? extendNarrow(emitter, value, access.type, true) : value;
  });
}
