/**
 * HWASan's frame. Each object has whole granules and a tag of its own, in its address and in
 * shadow memory. The rest of the stack has the background tag.
 */
import type { Emitter } from '../../ir/emitter.js';
import type { Slot, Value } from '../../ir/instruction.js';
import type { Rewriter } from '../../ir/rewrite.js';
import { alignUp } from '../../ir/types.js';
import { type MemoryTagHooks, memoryTagsOf } from '../../targets/memory-tags.js';
import { callProcedure } from '../lowering/library-call.js';
import { roundUp } from '../lowering/stack.js';
import type { PassContext } from '../pass.js';
import type { FrameContents, StackProtection } from './protection.js';

/** That of the stack pointer, and so of all that is reached through it. */
const BACKGROUND_TAG = 0;

export class TaggedFrame implements StackProtection {
  private readonly hooks: MemoryTagHooks;
  private readonly stackAlignment: number;
  private readonly isRandom: boolean;
  private readonly size: number;
  private readonly untagged: Value;
  /** The same address with the tag that those of the objects come after, which may be any. */
  private readonly base: Value;
  private readonly addresses = new Map<Slot, Value>();
  private objectCount: number = 0;

  constructor(
    emitter: Rewriter,
    { target, parameters }: PassContext,
    { variables }: FrameContents,
  ) {
    this.hooks = memoryTagsOf(target);
    this.stackAlignment = target.convention.stackAlignment;
    this.isRandom = parameters['hwasan-random-frame-tag'] !== 0;
    let [size, alignment] = [0, this.hooks.granuleSize];
    const offsets = variables.map((variable) => {
      const offset = alignUp(size, variable.alignment);
      size = offset + this.sizeOf(variable);
      alignment = Math.max(alignment, variable.alignment);
      return offset;
    });
    this.size = size;
    this.base = this.untagged = emitter.slot(size, alignment);
    if (this.isRandom) this.base = this.hooks.insertRandomTag(emitter, this.untagged);
    variables.forEach((variable, index) => {
      this.addresses.set(variable, this.nextTagged(emitter, offsets[index]));
      this.enterScope(emitter, variable);
    });
  }

  addressOf(emitter: Emitter, variable: Slot, offset: bigint): Value {
    return emitter.offset(this.addresses.get(variable)!, offset);
  }

  enterScope(emitter: Emitter, variable: Slot): void {
    this.tagVariable(
      emitter,
      variable,
      this.hooks.extractTag(emitter, this.addresses.get(variable)!),
    );
  }

  leaveScope(emitter: Emitter, variable: Slot): void {
    this.tagVariable(emitter, variable);
  }

  allocate(emitter: Emitter, size: Value, alignment: number): Value {
    const { granuleSize } = this.hooks;
    const rounded = roundUp(emitter, size, granuleSize);
    const memory = emitter.emit('alloca', size.type, [rounded], Math.max(alignment, granuleSize));
    const tag = this.hooks.extractTag(emitter, this.nextTagged(emitter, 0));
    tagMemory(emitter, memory, rounded, tag);
    return this.hooks.setTag(emitter, memory, tag);
  }

  release(emitter: Emitter, low: Value, high: Value): void {
    const { granuleSize } = this.hooks;
    // The stack's top may lie within a granule. No object reaches into that one.
    const [from, to] = [low, high].map((end) =>
      granuleSize > this.stackAlignment ? emitter.immediate('and', end, -granuleSize) : end,
    );
    tagMemory(emitter, from, emitter.binary('sub', to, from));
  }

  leaveFrame(emitter: Emitter): void {
    if (this.size > 0)
      tagMemory(emitter, this.untagged, emitter.constant(this.base.type, this.size));
  }

  private sizeOf({ size }: Slot): number {
    return alignUp(Math.max(size, 1), this.hooks.granuleSize);
  }

  /** An address in the frame with the next object's tag. Tags wrap, and skip the background. */
  private nextTagged(emitter: Emitter, offset: number): Value {
    const { hooks, base } = this;
    const largest = 2 ** hooks.tagSize - 1;
    const distance = (this.objectCount++ % largest) + 1;
    const step = emitter.constant(base.type, distance);
    if (!this.isRandom) return hooks.addTag(emitter, base, offset, step);
    const limit = emitter.constant(base.type, largest - distance);
    const wraps = emitter.compare('ugt', hooks.extractTag(emitter, base), limit);
    const skip = emitter.resize(wraps, emitter.function.addressType, false);
    return hooks.addTag(emitter, base, offset, emitter.binary('add', skip, step));
  }

  private tagVariable(emitter: Emitter, variable: Slot, tag?: Value): void {
    const address = this.hooks.removeTag(emitter, this.addresses.get(variable)!);
    tagMemory(emitter, address, emitter.constant(address.type, this.sizeOf(variable)), tag);
  }
}

/** The runtime takes only an address without a tag. */
function tagMemory(
  emitter: Emitter,
  address: Value,
  size: Value,
  tag = emitter.constant(address.type, BACKGROUND_TAG),
): void {
  callProcedure(emitter, '__hwasan_tag_memory', [address, tag, size]);
}
