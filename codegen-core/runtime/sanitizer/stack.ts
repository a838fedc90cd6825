/** The compiler guards a frame's variables itself. The runtime guards `alloca`, and reads frames. */
import { Register } from '../../simulator/isa/registers.js';
import { contains, type Range, roundDown, roundUp } from '../../simulator/linker/image.js';
import { Area } from '../../simulator/machine/address-space.js';
import type { Machine } from '../../simulator/machine/machine.js';
import type { Backtrace } from './backtraces.js';
import { fakeFrameAt } from './fake-stack.js';
import { granule, Poison, type Shadow } from './shadow.js';

export interface Variable extends Range {
  readonly name: string;
  readonly line?: string;
}

export interface Frame {
  readonly base: number;
  /** Its function's address. */
  readonly function: number;
  readonly variables: readonly Variable[];
}

/** From `alloca`, or an array of variable length. */
export interface DynamicBlock extends Range {
  readonly allocation: Backtrace;
}

/** A frame's left red zone starts with one of the magic numbers, its description and its function. */
const Header = { description: 8, function: 16 } as const;
const magicNumbers = [0x41b5_8ab3, 0x45e0_360e];
const dynamicRedZone = 32;

function guardedRange({ start, end }: Range): Range {
  return { start: start - dynamicRedZone, end: roundUp(end, dynamicRedZone) + dynamicRedZone };
}

/** `COUNT`, then for each variable `OFFSET SIZE LENGTH NAME[:LINE]`, where the name has that length. */
function parseVariables(description: string, base: number): Variable[] {
  const variables: Variable[] = [];
  const numbers = / (\d+) (\d+) (\d+) /g;
  for (let match; (match = numbers.exec(description));) {
    const [offset, size, length] = match.slice(1).map(Number);
    const label = description.slice(numbers.lastIndex, (numbers.lastIndex += length));
    const [, name, line] = /^(.*?)(?::(\d+))?$/s.exec(Buffer.from(label, 'latin1').toString())!;
    variables.push({ start: base + offset, end: base + offset + size, name, line });
  }
  return variables;
}

export class Stack {
  /** From the highest to the lowest. */
  private readonly dynamicBlocks: DynamicBlock[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly shadow: Shadow,
  ) {}

  guardDynamicBlock(block: DynamicBlock): void {
    const { start, end } = guardedRange(block);
    this.shadow.fill(start, block.start, Poison.allocaLeft);
    this.shadow.guard(block.end, end, Poison.allocaRight);
    this.forgetBelow(end);
    this.dynamicBlocks.push(block);
  }

  releaseDynamicBlocks(start: number, end: number): void {
    if (start === 0 || start > end) return;
    this.shadow.fill(start, end, 0);
    this.forgetBelow(end);
  }

  /** Frames that `longjmp` skips cannot clear their red zones, and which they are is not known. */
  clear(): void {
    const stackPointer = this.machine.registers.address(Register.sp);
    if (contains(Area.stack, stackPointer)) this.releaseDynamicBlocks(stackPointer, Area.stack.end);
  }

  dynamicBlockAt(address: number): DynamicBlock | undefined {
    return this.dynamicBlocks.find((block) => contains(guardedRange(block), address));
  }

  frameAt(address: number): Frame | undefined {
    const { memory } = this.machine;
    const base = fakeFrameAt(address) ?? this.leftRedZoneBefore(address);
    if (base === undefined || !magicNumbers.includes(memory.pointer(base))) return undefined;
    const description = memory.pointer(base + Header.description);
    if (!memory.space.mappingAt(description)) return undefined;
    const variables = parseVariables(memory.string(description), base);
    return { base, function: memory.pointer(base + Header.function), variables };
  }

  /** The search ends at a lower frame's right red zone: the address is in no guarded frame then. */
  private leftRedZoneBefore(address: number): number | undefined {
    const { shadow } = this;
    let base = roundDown(address, granule);
    while (shadow.at(base) === Poison.stackRight) base -= granule;
    for (; shadow.at(base) !== Poison.stackLeft; base -= granule) {
      if (base < Area.stack.start || shadow.at(base) === Poison.stackRight) return undefined;
    }
    while (shadow.at(base - granule) === Poison.stackLeft) base -= granule;
    return base;
  }

  private forgetBelow(address: number): void {
    while ((this.dynamicBlocks.at(-1)?.start ?? Infinity) < address) this.dynamicBlocks.pop();
  }
}
