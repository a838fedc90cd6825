import {
  type FunctionRange,
  type Image,
  importArea,
  pageSize,
  Protection,
  roundUp,
} from '../linker/image.js';
import { lack, wildJump } from '../stops.js';
import type { Loader, Translation } from '../translator/module.js';
import { translate } from '../translator/translate.js';
import { type Budget, Cost } from './budget.js';
import type { Step } from './host-instructions.js';
import type { Memory } from './memory.js';

/** Instructions that are translated together: a function, or a part of a huge one. */
export interface Region {
  readonly name: string;
  readonly start: number;
  readonly words: Int32Array;
  run: Translation;
  /** For the instructions that the host executes, once they have been reached. */
  readonly steps: (Step | undefined)[];
  /** Shared by the regions of one name. */
  readonly tally: { executed: number };
}

const longestRegion = 4 * 4096;
/** Code that the program writes is mostly a nested function's trampoline. */
const longestWrittenRegion = 4 * 16;

/** Translates code when it is first reached, and keeps it. */
export class Regions {
  private readonly tallies = new Map<string, Region['tally']>();
  /** By the instruction's number, counted from the start of the code. */
  private readonly linked: (Region | undefined)[];
  private readonly written = new Map<number, Region>();

  constructor(
    private readonly image: Image,
    private readonly memory: Memory,
    private readonly budget: Budget,
    private readonly loader: Loader,
    private readonly isTraced: boolean,
  ) {
    const end = image.functions.at(-1)?.end ?? importArea.end;
    this.linked = new Array<Region | undefined>(Math.ceil((end - importArea.end) / 4));
  }

  at(address: number): Region {
    const offset = address - importArea.end;
    const isNumbered = (offset & 0x7fff_fffc) === offset;
    return (isNumbered ? this.linked[offset >> 2] : undefined) ?? this.find(address);
  }

  /** Lets the region be entered at any instruction. */
  open(region: Region): void {
    region.run = this.translate(region.start, region.words, true);
  }

  executedByFunction(): Map<string, number> {
    return new Map([...this.tallies].map(([name, { executed }]) => [name, executed]));
  }

  private find(address: number): Region {
    const protection = this.memory.space.mappingAt(address)?.protection ?? 0;
    if (!(protection & Protection.execute)) throw wildJump(address);
    if (address % 4 !== 0) lack('instructions at an address that is no multiple of four');
    const owner = this.image.functions.find(({ start, end }) => start <= address && address < end);
    return owner ? this.linkedRegion(owner, address) : this.writtenRegion(address);
  }

  private linkedRegion({ name, start, end }: FunctionRange, address: number): Region {
    const first = address - ((address - roundUp(start, 4)) % longestRegion);
    const region = this.create(
      name,
      first,
      this.fetch(first, Math.min(end - first, longestRegion)),
    );
    const number = (first - importArea.end) / 4;
    this.linked.fill(region, number, number + region.words.length);
    return region;
  }

  /** Such code may have changed since it was translated, so it is compared on each entry. */
  private writtenRegion(start: number): Region {
    const words = this.fetch(start, Math.min(pageSize - (start % pageSize), longestWrittenRegion));
    // `jal` and `jalr` differ in one bit of the opcode.
    const jump = words.findIndex((word) => (word & 0x77) === 0x67);
    const code = jump < 0 ? words : words.subarray(0, jump + 1);
    let region = this.written.get(start);
    if (!region?.words.every((word, index) => word === code[index])) {
      this.budget.spend(Cost.translation);
      this.written.set(start, (region = this.create('(written code)', start, code)));
    }
    this.budget.spend(Cost.softFloat);
    return region;
  }

  private fetch(start: number, size: number): Int32Array {
    const words = new Int32Array(Math.ceil(size / 4));
    new Uint8Array(words.buffer).set(this.memory.read(start, size));
    return words;
  }

  private create(name: string, start: number, words: Int32Array): Region {
    const steps = new Array<Step | undefined>(words.length);
    const tally = this.tallies.get(name) ?? { executed: 0 };
    this.tallies.set(name, tally);
    return { name, start, words, run: this.translate(start, words, false), steps, tally };
  }

  private translate(start: number, words: Int32Array, isOpenEverywhere: boolean): Translation {
    return translate(start, words, this.loader, { isOpenEverywhere, isTraced: this.isTraced });
  }
}
