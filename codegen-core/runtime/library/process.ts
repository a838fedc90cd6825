import { FloatStatus } from '../../simulator/float/format.js';
import { Area } from '../../simulator/machine/address-space.js';
import type { Machine } from '../../simulator/machine/machine.js';
import type { Memory } from '../../simulator/machine/memory.js';
import { Sanitizer } from '../sanitizer/sanitizer.js';
import type { Callback } from './definition.js';
import { type Console, FileSystem } from './files.js';
import { type Allocator, Heap } from './heap.js';
import { AdditiveGenerator, CongruentialGenerator } from './random.js';
import { Streams } from './stream.js';

/** All that the C library keeps for one run. */
export class Process {
  readonly sanitizer?: Sanitizer;
  /** With a sanitizer, every access through it is checked. */
  readonly memory: Memory;
  /** For the blocks that the program frees. */
  readonly heap: Allocator;
  /** For the blocks that the library keeps. Without a sanitizer the two are one. */
  readonly ownHeap: Heap;
  readonly files: FileSystem;
  readonly streams: Streams;
  readonly exitHandlers: Callback[] = [];
  readonly quickExitHandlers: Callback[] = [];
  readonly pendingSignals = new Set<number>();
  /** A bit for each signal. */
  blockedSignals = 0n;
  nanosecondsSlept = 0n;
  /** Where a function that does not return to its caller goes instead. */
  diversion?: number;
  additiveGenerator = new AdditiveGenerator(1);
  congruentialGenerator = new CongruentialGenerator();
  private readonly statics = new Map<string, number>();

  constructor(
    readonly machine: Machine,
    console: Console,
  ) {
    this.sanitizer = machine.calls && new Sanitizer(machine, machine.calls, console);
    this.memory = this.sanitizer?.memory ?? machine.memory;
    this.ownHeap = new Heap(machine.memory, Area.heap);
    this.heap = this.sanitizer?.heap ?? this.ownHeap;
    this.files = new FileSystem(console, machine.budget);
    this.streams = new Streams(this);
  }

  get errnoAddress(): number {
    return this.static('errno', 4);
  }

  get errno(): number {
    return Number(BigInt.asIntN(32, this.memory.load(this.errnoAddress, 4)));
  }

  set errno(number: number) {
    this.memory.store(this.errnoAddress, 4, number);
  }

  /** A block that the library keeps for good, made on first use. */
  static(name: string, size: number, initialize?: (address: number) => void): number {
    let address = this.statics.get(name);
    if (address === undefined) {
      this.statics.set(name, (address = this.ownHeap.allocateZeros(size)));
      initialize?.(address);
    }
    return address;
  }

  constantString(text: string): number {
    return this.static(`"${text}`, text.length + 1, (address) =>
      this.memory.writeString(address, text),
    );
  }

  /** A pointer variable of the library's, such as `stdout`, if the program refers to it. */
  variable(name: string): number | undefined {
    const cell = this.machine.image.imports.get(name);
    return cell === undefined ? undefined : this.memory.pointer(cell);
  }

  setVariable(name: string, value: number | bigint): void {
    const cell = this.machine.image.imports.get(name);
    if (cell !== undefined) this.memory.store(cell, 8, value);
  }

  /** Computes in the program's rounding mode, and raises its flags. */
  withFloatStatus<Value>(compute: (status: FloatStatus) => Value): Value {
    const { registers } = this.machine;
    const status = new FloatStatus(registers.rounding);
    const value = compute(status);
    registers.flags |= status.flags;
    return value;
  }
}
