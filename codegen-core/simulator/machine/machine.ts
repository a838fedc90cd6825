import {
  type FunctionRange,
  type Image,
  importArea,
  pageSize,
  Protection,
  roundUp,
} from '../linker/image.js';
import type { Limits } from '../simulation.js';
import { Fault, hexadecimal, lack, Signal } from '../stops.js';
import { type Host, translate, type Translation } from '../translator/translate.js';
import { type Access, AddressSpace, Area } from './address-space.js';
import { Budget, Cost } from './budget.js';
import { type Hart, HostInstructions, type Step } from './host-instructions.js';
import { Memory } from './memory.js';
import { Registers } from './registers.js';
import { Storage } from './storage.js';

/** What lies outside the program's own code. */
export interface System {
  /** Runs what an address in the import area stands for, and returns the address to go on from. */
  enter(address: number): number;
  systemCall(): void;
}

/** Instructions that are translated together: a function, or a part of a huge one. */
interface Region {
  readonly name: string;
  readonly start: number;
  readonly words: Int32Array;
  readonly run: Translation;
  /** For the instructions that the host executes, once they have been reached. */
  readonly steps: (Step | undefined)[];
  readonly tally: Tally;
}

/** Shared by the regions of one name. */
interface Tally {
  executed: number;
}

const longestRegion = 4 * 4096;
/** Code that the program writes is mostly a nested function's trampoline. */
const longestWrittenRegion = 4 * 16;
/** A running function is never optimized in place, so a long loop has to leave it now and then. */
const timeSlice = 2 ** 20;

const readWrite = Protection.read | Protection.write;

/** One RV64 hart with a loaded program. It translates each function when it is first reached. */
export class Machine implements Hart {
  readonly budget: Budget;
  readonly registers: Registers;
  readonly memory: Memory;
  private readonly host: Host;
  private readonly tallies = new Map<string, Tally>();
  /** By the instruction's number, counted from the start of the code. */
  private readonly regionOf: (Region | undefined)[];
  private readonly writtenRegions = new Map<number, Region>();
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
  ) {
    const storage = new Storage();
    this.budget = new Budget(limits);
    this.registers = new Registers(storage);
    this.memory = new Memory(new AddressSpace(storage, this.budget), storage, this.budget);
    this.host = this.createHost(storage);
    const end = image.functions.at(-1)?.end ?? importArea.end;
    this.regionOf = new Array<Region | undefined>(Math.ceil((end - importArea.end) / 4));
  }

  get currentFunction(): string {
    return this.region?.name ?? this.image.entry.name;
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
    for (let address = start; ;) {
      const isImport = address >= importArea.start && address < importArea.end;
      address = isImport ? system.enter(address) : this.runRegion(address);
    }
  }

  executed(): number {
    return this.retired + (this.granted && this.granted - this.registers.fuel + this.index);
  }

  executedByFunction(): Map<string, number> {
    return new Map([...this.tallies].map(([name, { executed }]) => [name, executed]));
  }

  systemCall(): void {
    this.system?.systemCall();
  }

  private runRegion(address: number): number {
    const region = this.regionOf[(address - importArea.end) / 4] ?? this.findRegion(address);
    const entry = (address - region.start) / 4;
    const before = this.retired;
    this.region = region;
    this.granted = Math.min(Math.floor(this.budget.instructions) + 1, timeSlice);
    this.registers.fuel = this.granted + entry;
    let next: number;
    try {
      next = region.run(entry);
      this.index = 0;
    } catch (error) {
      // The instruction that ends the run counts as executed.
      this.index++;
      throw error;
    } finally {
      this.retired = this.executed();
      this.granted = 0;
      region.tally.executed += this.retired - before;
    }
    this.budget.spend(this.retired - before);
    return next;
  }

  private findRegion(address: number): Region {
    const protection = this.memory.space.mappingAt(address)?.protection ?? 0;
    if (!(protection & Protection.execute)) {
      throw new Fault(Signal.segment, `jump to ${hexadecimal(address)}, where there is no code`);
    }
    if (address % 4 !== 0) lack('instructions at an address that is no multiple of four');
    const owner = this.image.functions.find(({ start, end }) => start <= address && address < end);
    return owner ? this.linkedRegion(owner, address) : this.writtenRegion(address);
  }

  private linkedRegion({ name, start, end }: FunctionRange, address: number): Region {
    const first = address - ((address - roundUp(start, 4)) % longestRegion);
    const region = this.createRegion(
      name,
      first,
      this.fetch(first, Math.min(end - first, longestRegion)),
    );
    const number = (first - importArea.end) / 4;
    this.regionOf.fill(region, number, number + region.words.length);
    return region;
  }

  /** Such code may have changed since it was translated, so it is compared on each entry. */
  private writtenRegion(start: number): Region {
    const words = this.fetch(start, Math.min(pageSize - (start % pageSize), longestWrittenRegion));
    const jump = words.findIndex((word) => (word & 0x77) === 0x67);
    const code = jump < 0 ? words : words.subarray(0, jump + 1);
    let region = this.writtenRegions.get(start);
    if (!region?.words.every((word, index) => word === code[index])) {
      this.budget.spend(Cost.translation);
      this.writtenRegions.set(start, (region = this.createRegion('(written code)', start, code)));
    }
    this.budget.spend(Cost.libraryCall);
    return region;
  }

  private fetch(start: number, size: number): Int32Array {
    const words = new Int32Array(Math.ceil(size / 4));
    new Uint8Array(words.buffer).set(this.memory.read(start, size));
    return words;
  }

  private createRegion(name: string, start: number, words: Int32Array): Region {
    const steps = new Array<Step | undefined>(words.length);
    const tally = this.tallies.get(name) ?? { executed: 0 };
    this.tallies.set(name, tally);
    return { name, start, words, run: translate(start, words, this.host), steps, tally };
  }

  private createHost(storage: Storage): Host {
    const instructions = new HostInstructions(this);
    const narrow = (index: number, address: bigint, access: Access): number => {
      this.index = index;
      if (address >= 0n && address < Area.stack.end) return Number(address);
      throw this.memory.space.fault(BigInt.asUintN(64, address), access);
    };
    return {
      memory: storage.memory,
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
