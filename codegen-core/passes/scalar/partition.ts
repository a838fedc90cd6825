import type { Instruction } from '../../ir/instruction.js';
import { type MemoryType, sizeOf } from '../../ir/types.js';
import { type Chunk, chunksOf } from '../lowering/bytes.js';

/** No access may be put together from pieces if it is wider than this. */
const WORD = 8;

/** How a slot falls into scalars: no access starts or ends within one. */
export class Partition {
  /** By `offset * 32 + size`. */
  private readonly scalars = new Map<number, Chunk>();
  private readonly blocks: (readonly [start: number, end: number])[] = [];
  private readonly cuts = new Set<number>();
  private pieces: Chunk[] = [];

  addScalar(offset: number, type: MemoryType): void {
    const key = offset * 32 + sizeOf(type);
    if (this.scalars.has(key)) return;
    this.scalars.set(key, { offset, type });
    this.cuts.add(offset).add(offset + sizeOf(type));
  }

  addBlock(offset: number, size: number): void {
    this.blocks.push([offset, offset + size]);
    this.cuts.add(offset).add(offset + size);
  }

  /** Takes over what a copy's other side knows, so that members keep their types. */
  learnFrom(other: Partition, start: number, otherStart: number, size: number): boolean {
    const before = this.scalars.size + this.cuts.size;
    const isWithin = (offset: number): boolean =>
      offset >= otherStart && offset <= otherStart + size;
    for (const cut of [...other.cuts]) if (isWithin(cut)) this.cuts.add(cut - otherStart + start);
    for (const { offset, type } of [...other.scalars.values()]) {
      if (isWithin(offset) && isWithin(offset + sizeOf(type)))
        this.addScalar(offset - otherStart + start, type);
    }
    return this.scalars.size + this.cuts.size > before;
  }

  /** Tells whether the pieces are worth having. `limit` is for a slot that is copied or cleared. */
  cut(limit: number): boolean {
    const scalars = [...this.scalars.values()];
    if (scalars.length === 1 && this.blocks.length === 0) {
      this.pieces = scalars;
      return true;
    }
    const most = this.blocks.length > 0 ? limit : 4 * limit;
    if (this.cuts.size > 2 * most) return false;
    const used = [
      ...this.blocks,
      ...scalars.map(({ offset, type }) => [offset, offset + sizeOf(type)]),
    ];
    const cuts = [...this.cuts].sort((left, right) => left - right);
    for (let index = 1; index < cuts.length; index++) {
      const [start, end] = [cuts[index - 1], cuts[index]];
      if (!used.some(([from, to]) => from <= start && start < to)) continue;
      if (end - start > most * WORD) return false;
      this.addPieces(start, end);
    }
    const isJoinable = ({ offset, type }: Chunk): boolean =>
      sizeOf(type) <= WORD || this.piecesWithin(offset, sizeOf(type)).length === 1;
    return this.pieces.length <= most && scalars.every(isJoinable);
  }

  piecesWithin(start: number, size: number): readonly Chunk[] {
    if (this.pieces.length === 1) return this.pieces;
    return this.pieces.filter(({ offset }) => offset >= start && offset < start + size);
  }

  private addPieces(start: number, end: number): void {
    const exact = end - start < 32 && this.scalars.get(start * 32 + end - start);
    if (exact) this.pieces.push(exact);
    else {
      // Counted from the cut, and not from the slot, so that both sides of a copy agree.
      for (const { offset, type } of chunksOf(end - start, WORD)) {
        this.pieces.push({ offset: start + offset, type });
      }
    }
  }
}

/**
 * Cuts the partitions, which are listed by slot id, and drops those not worth having. The two
 * sides of a copy end up with the same pieces.
 */
export function cutPartitions(
  partitions: (Partition | undefined)[],
  blockOperations: readonly Instruction[],
  limit: number,
): void {
  const links = blockOperations.flatMap(({ operands, memoryBlock: { size } }) => {
    const sides = operands.map(({ op, slot, value }) => {
      return { id: op === 'slot' ? slot.id : -1, start: Number(value) };
    });
    return sides.length === 2 && size <= limit * WORD && sides.every(({ id }) => partitions[id])
      ? [{ sides, size }]
      : [];
  });
  for (let changed = true; changed;) {
    changed = false;
    for (const { sides, size } of links) {
      for (const [one, other] of [sides, sides.toReversed()]) {
        const [learner, teacher] = [partitions[one.id], partitions[other.id]];
        if (teacher && learner?.learnFrom(teacher, one.start, other.start, size)) changed = true;
      }
    }
  }
  partitions.forEach((partition, id) => {
    if (partition && !partition.cut(limit)) partitions[id] = undefined;
  });
}
