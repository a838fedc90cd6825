/** Frames that outlive their calls, poisoned, so that a use after return is caught. */
import { Register } from '../../simulator/isa/registers.js';
import { contains, Protection, roundDown } from '../../simulator/linker/image.js';
import { Area } from '../../simulator/machine/address-space.js';
import type { Machine } from '../../simulator/machine/machine.js';
import { Poison, type Shadow } from './shadow.js';

export const frameClassCount = 11;

/** Each class has so many bytes of frames, which it takes in turn, and as many for their flags. */
const poolSize = 2 ** 20;

const frameSize = (frameClass: number): number => 64 << frameClass;
const poolOf = (frameClass: number): number => Area.fakeStack.start + 2 * poolSize * frameClass;

export function fakeFrameAt(address: number): number | undefined {
  if (!contains(Area.fakeStack, address)) return undefined;
  const frameClass = Math.floor((address - Area.fakeStack.start) / (2 * poolSize));
  return roundDown(address, frameSize(frameClass));
}

export class FakeStack {
  private readonly turns = new Array<number>(frameClassCount).fill(0);
  /** The real stack pointer when each frame was last taken. */
  private readonly depths = new Map<number, number>();

  constructor(
    private readonly machine: Machine,
    private readonly shadow: Shadow,
  ) {
    machine.memory.space.map(Area.fakeStack, Protection.read | Protection.write);
  }

  /** 0 leaves the function with its real frame. */
  take(frameClass: number, used: number): number {
    const { memory, registers } = this.machine;
    const size = frameSize(frameClass);
    const depth = registers.address(Register.sp);
    const turn = (this.turns[frameClass] = (this.turns[frameClass] + 1) % (poolSize / size));
    const frame = poolOf(frameClass) + turn * size;
    const flag = poolOf(frameClass) + poolSize + turn;
    // A frame from deeper in the stack that is still taken was left by a `longjmp`.
    if (memory.byte(flag) !== 0 && this.depths.get(frame)! > depth) return 0;
    this.depths.set(frame, depth);
    // A function gives a small frame back by itself, through this pointer in its last word.
    memory.store(flag, 1, 1);
    memory.store(frame + size - 8, 8, flag);
    this.shadow.fill(frame, frame + used, 0);
    return frame;
  }

  release(frameClass: number, frame: number): void {
    const { memory } = this.machine;
    const end = frame + frameSize(frameClass);
    memory.store(memory.pointer(end - 8), 1, 0);
    this.shadow.fill(frame, end, Poison.afterReturn);
  }
}
