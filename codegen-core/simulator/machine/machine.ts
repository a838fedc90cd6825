import { type Image, importArea, isImported, Protection } from '../linker/image.js';
import type { Limits, VectorOptions } from '../simulation.js';
import { type Host, Loader } from '../translator/module.js';
import { VectorState } from '../vector/state.js';
import { type Access, AddressSpace, Area } from './address-space.js';
import { Budget, Cost } from './budget.js';
import { CallStack } from './call-stack.js';
import { type Hart, HostInstructions } from './host-instructions.js';
import { Memory } from './memory.js';
import { type Region, Regions } from './regions.js';
import { Registers } from './registers.js';
import { State, Storage } from './storage.js';

/** What lies outside the program's own code. */
export interface System {
  /** Runs what an address in the import area stands for, and returns the address to go on from. */
  enter(address: number): number;
  systemCall(): void;
}

/** V8 never optimizes a function while it runs, so a long loop has to leave it now and then. */
const timeSlice = 2 ** 20;

const readWrite = Protection.read | Protection.write;

/** One RV64 hart, with a program. */
export class Machine implements Hart {
  readonly storage = new Storage();
  readonly budget: Budget;
  readonly registers: Registers;
  readonly vectors: VectorState;
  readonly memory: Memory;
  readonly regions: Regions;
  /** Kept only for a traced program. */
  readonly calls?: CallStack;
  private system?: System;
  /** The region that is running, or that ran last. */
  private region?: Region;
  private retired = 0;
  /** While a region runs: its fuel at the start, and the instruction that last called the host. */
  private granted = 0;
  private index = 0;

  constructor(
    readonly image: Image,
    limits: Limits,
    isTraced: boolean,
    vectorOptions: Required<VectorOptions>,
  ) {
    const { storage } = this;
    this.budget = new Budget(limits);
    this.registers = new Registers(storage);
    this.vectors = new VectorState(vectorOptions);
    this.memory = new Memory(new AddressSpace(storage, this.budget), storage, this.budget);
    const loader = new Loader(storage.memory, this.createHost());
    this.regions = new Regions(image, this.memory, this.budget, loader, isTraced);
    if (isTraced) this.calls = new CallStack(image, this.registers);
  }

  get currentFunction(): string {
    return this.region?.name ?? this.image.entry.name;
  }

  /** The instruction that has faulted, or in a traced program the last that has run. */
  get programCounter(): number {
    return (this.region?.start ?? 0) + 4 * this.index;
  }

  load(): void {
    const { segments, contents, hasExecutableStack } = this.image;
    const { space } = this.memory;
    for (const segment of segments) space.map(segment, readWrite);
    for (const { address, bytes } of contents) this.memory.write(address, bytes);
    for (const segment of segments) space.map(segment, segment.protection);
    space.map(Area.stack, readWrite | (hasExecutableStack ? Protection.execute : 0));
  }

  /** Runs until something throws. */
  run(start: number, system: System): never {
    this.system = system;
    try {
      if (this.calls) this.runTraced(start, system, this.calls);
      for (let address = start; ;) {
        address = isImported(address) ? system.enter(address) : this.runRegion(address);
      }
    } catch (error) {
      // The instruction that throws counts as executed.
      if (this.granted > 0) this.retire(this.region!, this.executed() - this.retired + 1);
      throw error;
    }
  }

  executed(): number {
    return this.retired + (this.granted && this.granted - this.registers.fuel + this.index);
  }

  systemCall(): void {
    this.system?.systemCall();
  }

  private runTraced(start: number, system: System, calls: CallStack): never {
    for (let site: number = importArea.start, address = start; ;) {
      calls.follow(site, address);
      if (isImported(address)) {
        site = address;
        address = system.enter(address);
      } else {
        address = this.runRegion(address);
        this.index = this.storage.view.getInt32(State.departure, true);
        site = this.programCounter;
      }
    }
  }

  private runRegion(address: number): number {
    const { registers, budget } = this;
    const region = this.regions.at(address);
    const entry = (address - region.start) >> 2;
    const granted = budget.instructions < timeSlice ? (budget.instructions | 0) + 1 : timeSlice;
    this.region = region;
    this.granted = granted;
    registers.fuel = granted + entry;
    const next = region.run(entry);
    const count = granted - registers.fuel;
    this.retire(region, count);
    budget.spend(count);
    if (count === 0) this.regions.open(region);
    return next;
  }

  private retire(region: Region, count: number): void {
    this.granted = 0;
    this.retired += count;
    region.tally.executed += count;
  }

  private createHost(): Host {
    const instructions = new HostInstructions(this);
    const narrow = (index: number, address: bigint, access: Access): number => {
      this.index = index;
      if (address >= 0n && address < Area.stack.end) return Number(address);
      throw this.memory.space.fault(BigInt.asUintN(64, address), access);
    };
    return {
      load: (index, address, size) =>
        this.memory.load(narrow(index, address, Protection.read), size),
      store: (index, address, size, value) =>
        this.memory.store(narrow(index, address, Protection.write), size, value),
      execute: (index) => {
        const { steps, words } = this.region!;
        this.index = index;
        this.budget.spend(Cost.hostInstruction);
        (steps[index] ??= instructions.prepare(words[index]))();
      },
    };
  }
}
