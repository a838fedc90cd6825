/**
 * AddressSanitizer's frame. From low addresses to high, it has a red zone that starts with three
 * words for the runtime's reports, then each variable and a red zone after it.
 */
import type { Emitter } from '../../ir/emitter.js';
import type { Slot, Value } from '../../ir/instruction.js';
import type { Rewriter } from '../../ir/rewrite.js';
import { alignUp, scalar, sizeOf } from '../../ir/types.js';
import { callProcedure } from '../lowering/library-call.js';
import { roundUp } from '../lowering/stack.js';
import type { PassContext } from '../pass.js';
import type { FrameContents, StackProtection } from './protection.js';
import { GRANULE, POISON, RED_ZONE, shadowOf, shadowWord } from './shadow.js';

/** The first word of a frame, while its function runs and afterwards. */
const LIVE_MAGIC = 0x41b58ab3;
const RETIRED_MAGIC = 0x45e0360e;

/** The runtime lends frames of `SMALLEST_FAKE_FRAME << class` bytes, which outlast the return. */
const SMALLEST_FAKE_FRAME = 64;
const LARGEST_FAKE_CLASS = 10;

/** The runtime poisons larger variables. */
const MAXIMUM_INLINE_SCOPE = 256;

interface Layout {
  readonly offsets: ReadonlyMap<Slot, number>;
  readonly size: number;
  readonly alignment: number;
  /** By offset in the frame, the words of shadow that are not zero. */
  readonly poison: ReadonlyMap<number, number>;
}

/** An access can miss a large variable by more, so its red zone is larger too. */
function leastRedZone(size: number): number {
  return size <= 16 ? 16 : size <= 128 ? 32 : size <= 512 ? 64 : size <= 4096 ? 128 : 256;
}

function layOut(variables: readonly Slot[]): Layout {
  const offsets = new Map<Slot, number>();
  const poison = new Map<number, number>();
  const fill = (from: number, to: number, code: number): void => {
    for (let at = from - (from % RED_ZONE); at < to; at += RED_ZONE)
      poison.set(at, shadowWord(from - at, code));
  };
  let [end, size, alignment] = [0, RED_ZONE, RED_ZONE];
  for (const variable of variables) {
    const start = alignUp(size, variable.alignment);
    fill(end, start, end === 0 ? POISON.stackLeft : POISON.stackMiddle);
    offsets.set(variable, start);
    end = start + variable.size;
    size = alignUp(end + leastRedZone(variable.size), RED_ZONE);
    alignment = Math.max(alignment, variable.alignment);
  }
  fill(end, size, POISON.stackRight);
  return { offsets, size, alignment, poison };
}

/** The count, then for each variable its offset, its size, and the length and text of its name. */
function describe({ offsets }: Layout): Uint8Array {
  const entries = [...offsets].map(([{ name, line, size }, offset]) => {
    const label = (name || '<unknown>') + (line ? `:${line}` : '');
    // The runtime takes a size of zero for a broken description.
    return `${offset} ${Math.max(size, 1)} ${label.length} ${label}`;
  });
  return Buffer.from(`${entries.length} ${entries.join(' ')}\0`, 'latin1');
}

export class RedZoneFrame implements StackProtection {
  private readonly context: PassContext;
  private readonly contents: FrameContents;
  private readonly layout: Layout;
  /** The frame's room on the real stack. */
  private readonly own: Value;
  /** That, or the frame that the runtime has lent. */
  private readonly base: Value;
  private readonly fakeClass: number | undefined;

  constructor(rewriter: Rewriter, context: PassContext, contents: FrameContents) {
    this.context = context;
    this.contents = contents;
    this.layout = layOut(contents.variables);
    this.base = this.own = rewriter.function.undefinedValue(rewriter.function.addressType);
    if (contents.variables.length === 0) return;
    this.base = this.own = rewriter.slot(this.layout.size, this.layout.alignment);
    this.fakeClass = this.chooseFakeClass();
    if (this.fakeClass !== undefined) this.base = this.borrowFrame(rewriter);
    const owner = rewriter.function;
    const description = context.module.constantData(describe(this.layout), 1);
    const magic = rewriter.constant(owner.addressType, LIVE_MAGIC);
    [magic, rewriter.address(description), rewriter.address(owner.name)].forEach((word, index) => {
      const place = rewriter.offset(this.base, index * sizeOf(word.type));
      rewriter.store(owner.addressType, place, word);
    });
    for (const [offset, word] of this.layout.poison) this.setShadow(rewriter, offset, word);
  }

  addressOf(emitter: Emitter, variable: Slot, offset: bigint): Value {
    return emitter.offset(this.base, BigInt(this.layout.offsets.get(variable)!) + offset);
  }

  enterScope(emitter: Emitter, variable: Slot): void {
    if (variable.size > MAXIMUM_INLINE_SCOPE)
      return this.callOn(emitter, '__asan_unpoison_stack_memory', variable);
    for (const offset of this.wordsOf(variable))
      this.setShadow(emitter, offset, this.layout.poison.get(offset) ?? 0);
  }

  leaveScope(emitter: Emitter, variable: Slot): void {
    if (variable.size > MAXIMUM_INLINE_SCOPE)
      return this.callOn(emitter, '__asan_poison_stack_memory', variable);
    const end = this.layout.offsets.get(variable)! + variable.size;
    for (const offset of this.wordsOf(variable)) {
      // The red zone may start in the last word.
      const kept = shadowWord(alignUp(end - offset, GRANULE), 0xff);
      const redZone = (this.layout.poison.get(offset) ?? 0) & kept;
      this.setShadow(emitter, offset, redZone | (shadowWord(0, POISON.afterScope) & ~kept));
    }
  }

  /** The runtime poisons `RED_ZONE` bytes before the memory, and as many after its last such unit. */
  allocate(emitter: Emitter, size: Value, alignment: number): Value {
    const before = Math.max(alignment, RED_ZONE);
    const total = emitter.offset(roundUp(emitter, size, RED_ZONE), before + RED_ZONE);
    const memory = emitter.offset(emitter.emit('alloca', size.type, [total], before), before);
    callProcedure(emitter, '__asan_alloca_poison', [memory, size]);
    return memory;
  }

  release(emitter: Emitter, low: Value, high: Value): void {
    callProcedure(emitter, '__asan_allocas_unpoison', [low, high]);
  }

  leaveFrame(rewriter: Rewriter): void {
    if (this.contents.variables.length === 0) return;
    if (this.fakeClass === undefined) return this.clearShadow(rewriter);
    const owner = rewriter.function;
    const [fake, real, done] = [owner.newBlock(), owner.newBlock(), owner.newBlock()];
    rewriter.terminate(
      'branch',
      [rewriter.compare('ne', this.base, this.own)],
      [fake, real],
      false,
    );
    rewriter.enter(fake);
    rewriter.store(owner.addressType, this.base, rewriter.constant(this.base.type, RETIRED_MAGIC));
    const size = rewriter.constant(owner.addressType, this.layout.size);
    callProcedure(rewriter, `__asan_stack_free_${this.fakeClass}`, [this.base, size, this.own]);
    rewriter.terminate('jump', [], [done]);
    rewriter.enter(real);
    this.clearShadow(rewriter);
    rewriter.fallInto(done);
  }

  /** After `longjmp`, the runtime may take back a frame that is still in use. */
  private chooseFakeClass(): number | undefined {
    const { size, alignment } = this.layout;
    const fitting = Math.max(Math.ceil(Math.log2(size / SMALLEST_FAKE_FRAME)), 0);
    const isWanted = this.context.parameters['asan-use-after-return'] !== 0;
    const fits = fitting <= LARGEST_FAKE_CLASS && alignment <= SMALLEST_FAKE_FRAME;
    return isWanted && fits && !this.contents.returnsTwice ? fitting : undefined;
  }

  /** The runtime's frame if its option asks for one and it has one left, and else our own. */
  private borrowFrame(rewriter: Rewriter): Value {
    const owner = rewriter.function;
    const word = owner.addressType;
    const [ask, refused, done] = [owner.newBlock(), owner.newBlock(), owner.newBlock()];
    const option = rewriter.address('__asan_option_detect_stack_use_after_return');
    rewriter.terminate('branch', [rewriter.load('i32', option)], [ask, done], false);
    rewriter.enter(ask);
    const size = rewriter.constant(word, this.layout.size);
    const name = `__asan_stack_malloc_${this.fakeClass}`;
    const lent = callProcedure(rewriter, name, [size], scalar(word));
    rewriter.terminate('branch', [lent], [done, refused]);
    rewriter.enter(refused);
    rewriter.fallInto(done);
    return rewriter.emit('phi', word, [this.own, lent, this.own]);
  }

  private clearShadow(emitter: Emitter): void {
    const offsets = new Set(this.layout.poison.keys());
    for (const variable of this.contents.scoped) {
      if (variable.size > MAXIMUM_INLINE_SCOPE) this.enterScope(emitter, variable);
      else for (const offset of this.wordsOf(variable)) offsets.add(offset);
    }
    for (const offset of offsets) this.setShadow(emitter, offset, 0);
  }

  /** The offsets in the frame whose words of shadow describe a variable. */
  private wordsOf(variable: Slot): number[] {
    const start = this.layout.offsets.get(variable)!;
    const length = Math.ceil(variable.size / RED_ZONE);
    return Array.from({ length }, (_, index) => start + index * RED_ZONE);
  }

  private setShadow(emitter: Emitter, offset: number, word: number): void {
    const shadow = shadowOf(emitter, this.context.sanitizer!, this.base, offset);
    emitter.store('i32', shadow, emitter.constant('i32', word));
  }

  private callOn(emitter: Emitter, name: string, variable: Slot): void {
    const address = this.addressOf(emitter, variable, 0n);
    callProcedure(emitter, name, [address, emitter.constant(address.type, variable.size)]);
  }
}
