import type { MachineBlock, MachineFunction } from '../machine.js';

/**
 * Where a register is live: rising pairs of a start and an exclusive end. Instruction `n` of the
 * layout reads at position `2n` and writes at `2n + 1`.
 */
export type Range = number[];

export interface Liveness {
  /** By register. */
  readonly ranges: Range[];
  /** By register, the estimated number of reads and writes in one call. */
  readonly weights: Float64Array;
  readonly positionCount: number;
}

/** Lists of blocks by register, chained through flat arrays: most registers have none or one. */
class BlockLists {
  private readonly heads: Int32Array;
  private readonly links: number[] = [0];
  private readonly blocks: MachineBlock[] = [];

  constructor(registerCount: number) {
    this.heads = new Int32Array(registerCount);
  }

  add(register: number, block: MachineBlock): void {
    this.blocks.push(block);
    this.heads[register] = this.links.push(this.heads[register]) - 1;
  }

  has(register: number): boolean {
    return this.heads[register] !== 0;
  }

  of(register: number): MachineBlock[] {
    const blocks: MachineBlock[] = [];
    for (let at = this.heads[register]; at !== 0; at = this.links[at])
      blocks.push(this.blocks[at - 1]);
    return blocks;
  }
}

/** For each register, the blocks that read it before writing it, and those that write it. */
function summarize(code: MachineFunction): { readers: BlockLists; writers: BlockLists } {
  const { length } = code.classes;
  const [readers, writers] = [new BlockLists(length), new BlockLists(length)];
  const seenIn = new Int32Array(length).fill(-1);
  const writtenIn = new Int32Array(length).fill(-1);
  for (const block of code.blocks) {
    for (const { inputs, outputs } of block.instructions) {
      for (let index = 0; index < inputs.length; index++) {
        if (seenIn[inputs[index]] !== block.id) readers.add(inputs[index], block);
        seenIn[inputs[index]] = block.id;
      }
      for (let index = 0; index < outputs.length; index++) {
        if (writtenIn[outputs[index]] !== block.id) writers.add(outputs[index], block);
        seenIn[outputs[index]] = writtenIn[outputs[index]] = block.id;
      }
    }
  }
  return { readers, writers };
}

/** By block id, the virtual registers live at its end. Each is traced back from its readers. */
function findLiveOut(code: MachineFunction): number[][] {
  const { readers, writers } = summarize(code);
  const liveOut = Array.from({ length: code.blockCount }, (): number[] => []);
  const isLiveOut = new Int32Array(code.blockCount);
  const isSettled = new Int32Array(code.blockCount);
  for (let register = code.firstVirtual; register < code.classes.length; register++) {
    if (!readers.has(register)) continue;
    const pending = readers.of(register);
    for (const { id } of writers.of(register)) isSettled[id] = register;
    for (const { id } of pending) isSettled[id] = register;
    for (let block = pending.pop(); block; block = pending.pop()) {
      for (let index = 0; index < block.predecessors.length; index++) {
        const predecessor = block.predecessors[index];
        if (isLiveOut[predecessor.id] === register) continue;
        isLiveOut[predecessor.id] = register;
        liveOut[predecessor.id].push(register);
        if (isSettled[predecessor.id] !== register) pending.push(predecessor);
      }
    }
  }
  return liveOut;
}

/** Before allocation, no machine register is live from one block to the next. */
export function analyzeLiveness(code: MachineFunction): Liveness {
  const liveOut = findLiveOut(code);
  // Built backwards, so each range is reversed until the end.
  const ranges: Range[] = code.classes.map(() => []);
  const weights = new Float64Array(ranges.length);
  const cover = (range: Range, start: number, end: number): void => {
    if (range.length > 0 && range[range.length - 1] <= end) range[range.length - 1] = start;
    else range.push(end, start);
  };
  const positionCount = code.blocks.reduce((sum, block) => sum + 2 * block.instructions.length, 0);
  let position = positionCount;
  for (const { id, instructions, frequency } of code.blocks.toReversed()) {
    const start = position - 2 * instructions.length;
    for (const register of liveOut[id]) cover(ranges[register], start, position);
    for (let index = instructions.length - 1; index >= 0; index--) {
      const { inputs, outputs, writesEarly } = instructions[index];
      position -= 2;
      for (const register of outputs) {
        cover(ranges[register], writesEarly ? position : position + 1, position + 2);
        weights[register] += frequency;
      }
      for (const register of inputs) {
        cover(ranges[register], start, position + 1);
        weights[register] += frequency;
      }
    }
  }
  for (const range of ranges) range.reverse();
  return { ranges, weights, positionCount };
}

/** The index of the first segment that ends after `position`. */
function segmentAfter(range: Range, position: number): number {
  let low = 0;
  for (let high = range.length / 2; low < high;) {
    const middle = (low + high) >> 1;
    if (range[2 * middle + 1] <= position) low = middle + 1;
    else high = middle;
  }
  return 2 * low;
}

export function overlap(first: Range, second: Range): boolean {
  if (first.length > second.length) return overlap(second, first);
  for (let index = 0; index < first.length; index += 2) {
    const other = segmentAfter(second, first[index]);
    if (other < second.length && second[other] < first[index + 1]) return true;
  }
  return false;
}

/** The union of two ranges that do not overlap. It takes the place of both. */
export function unite(first: Range, second: Range): Range {
  if (first.length > second.length) return unite(second, first);
  for (let index = 0; index < first.length; index += 2) {
    second.splice(segmentAfter(second, first[index]), 0, first[index], first[index + 1]);
  }
  return second;
}

export function lengthOf(range: Range): number {
  let length = 0;
  for (let index = 0; index < range.length; index += 2) length += range[index + 1] - range[index];
  return length;
}
