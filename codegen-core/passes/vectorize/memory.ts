import type { Value } from '../../ir/instruction.js';
import type { VectorPlace } from '../../ir/vector-emitter.js';
import type { DataElement } from '../../ir/vector-types.js';
import type { Access } from './accesses.js';
import { Missed } from './missed.js';
import { CARRIED } from './reductions.js';
import type { Widener } from './widen.js';

/** Emits a loop's accesses. A load waits until it is needed, but passes no store that it may meet. */
export class VectorMemory {
  private readonly widener: Widener;
  private readonly loaded = new Map<Value, Value>();
  /** Accesses a constant apart share the pointer of the first of them. */
  private readonly pointers = new Map<string, { pointer: Value; offset: bigint }>();
  /** The position among the accesses of the first store that is still to come. */
  private nextStore: number = Infinity;

  constructor(widener: Widener) {
    this.widener = widener;
  }

  /** As wide as in memory. */
  load(instruction: Value): Value {
    const { accesses, followers } = this.widener.plan;
    const position = accesses.findIndex((access) => access.instruction === instruction);
    // Only a value that is remembered for the next iteration can be needed before its time.
    if (position > this.nextStore && followers.has(accesses[position])) throw new Missed(CARRIED);
    if (!this.loaded.has(instruction)) this.loaded.set(instruction, this.read(accesses[position]));
    return this.loaded.get(instruction)!;
  }

  storeAll(): void {
    const { widener } = this;
    const { accesses, body } = widener.plan;
    for (const [position, store] of accesses.entries()) {
      if (!store.isStore) continue;
      this.nextStore = position;
      const value = widener.lanes(store.instruction.operands[1], store.size * 8);
      for (const { instruction, isStore } of accesses.slice(0, position)) {
        if (!isStore && body.varies(instruction)) this.load(instruction);
      }
      const place = this.placeOf(store);
      widener.where(body.guards.get(store.instruction)).store(value, place);
    }
    this.nextStore = Infinity;
  }

  private read(access: Access): Value {
    const { widener } = this;
    const { instruction } = access;
    const type = widener.strip.typeOf(instruction.access.type as DataElement);
    const place = this.placeOf(access);
    return widener.where(widener.plan.body.guards.get(instruction)).load(type, place);
  }

  private placeOf(access: Access): VectorPlace {
    const { widener } = this;
    const { body, ranges } = widener.plan;
    const { start, step, offset, size } = access;
    if (offset) {
      const offsets = widener.lanes(offset, ranges.narrowest([offset], false).bits);
      return { address: start.emit(body.setup), offsets };
    }
    const stride = step.known === BigInt(size) ? undefined : step.emit(body.setup);
    return { address: step.known === 0n ? start.emit(body.setup) : this.pointerTo(access), stride };
  }

  private pointerTo({ start, step }: Access): Value {
    const { strip, plan } = this.widener;
    const { scalars } = strip.loose;
    const key = `${start.withoutConstant.key} ${step.key}`;
    if (!this.pointers.has(key)) {
      const advance = (pointer: Value): Value =>
        scalars.binary('add', pointer, strip.progress(step.emit(plan.body.setup)));
      const pointer = strip.carry(start.emit(plan.body.setup), advance);
      this.pointers.set(key, { pointer, offset: start.constant });
    }
    const { pointer, offset } = this.pointers.get(key)!;
    return scalars.offset(pointer, start.constant - offset);
  }
}
