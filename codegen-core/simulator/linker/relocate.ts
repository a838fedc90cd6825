import { addressOf, type Fixup, type Location } from '../assembler/object.js';
import type { Section } from '../assembler/section.js';
import { fits, place } from '../isa/operands.js';
import { reject } from '../stops.js';
import type { Resolver } from './resolver.js';

/** Enough for the pair that `__tls_get_addr` takes. */
export const tableEntrySize = 16;

export function needsTableEntry({ relocation }: Fixup): boolean {
  return relocation?.endsWith('_pcrel_hi') ?? false;
}

/** Writes the values of fixups into their sections. */
export class Relocator {
  /** By the address of an `auipc`: how far away its target is. `%pcrel_lo` takes the rest. */
  private readonly distances = new Map<number, number>();
  private tableSize = 0;

  constructor(
    private readonly resolver: Resolver,
    private readonly table: Section,
    private readonly threadPointer: number,
  ) {}

  /** Each `%pcrel_lo` must come after the high part that it names. */
  apply(fixup: Fixup): void {
    const { destination, location } = fixup;
    const value = this.resolver.evaluate(fixup.value);
    if (typeof destination === 'number') return writeInteger(location, destination, value);
    const operand = this.operandValue(fixup, Number(BigInt.asIntN(64, value)));
    if (destination === 'branch' || destination === 'jump') {
      // A branch that is too short gets its jump from `longBranch`.
      if (!fits('jump', operand)) reject('a jump is out of range');
      if (!fits(destination, operand)) return;
    }
    writeInteger(location, 4, BigInt(place(destination, operand)));
  }

  private operandValue({ relocation, location }: Fixup, value: number): number {
    const address = addressOf(location);
    switch (relocation) {
      case undefined:
        return value - address;
      case 'lo':
        return value;
      case 'hi':
        return highPart(value);
      case 'tprel_lo':
        return value - this.threadPointer;
      case 'tprel_hi':
        return highPart(value - this.threadPointer);
      case 'pcrel_lo':
        return this.distances.get(value) ?? reject('%pcrel_lo names no %pcrel_hi');
      case 'pcrel_hi':
        return this.reach(address, value);
      case 'got_pcrel_hi':
      case 'tls_gd_pcrel_hi':
        return this.reach(address, this.addTableEntry(value));
      case 'tls_ie_pcrel_hi':
        return this.reach(address, this.addTableEntry(value - this.threadPointer));
    }
  }

  private reach(from: number, to: number): number {
    this.distances.set(from, to - from);
    return highPart(to - from);
  }

  private addTableEntry(value: number): number {
    const { table: section, tableSize: offset } = this;
    const location = { kind: 'location', section, fragment: section.fragments[0], offset } as const;
    this.tableSize += tableEntrySize;
    writeInteger(location, 8, BigInt(value));
    return addressOf(location);
  }
}

/** The low 12 bits are added as a signed number, so the high 20 are rounded to the nearest. */
function highPart(value: number): number {
  const part = Math.floor((value + 0x800) / 0x1000);
  return part >= -(2 ** 19) && part < 2 ** 19 ? part : reject('an address is out of range');
}

function writeInteger({ section, fragment, offset }: Location, size: number, value: bigint): void {
  const { bytes } = section;
  for (let index = 0; index < size; index++, value >>= 8n) {
    bytes[fragment.start + offset + index] |= Number(value & 255n);
  }
}

/** The opposite branch over a jump, in place of a branch that is too short. */
export function longBranch({ location }: Fixup, target: number): Uint8Array {
  const { section, fragment, offset } = location;
  const branch = Buffer.from(section.bytes.buffer).readInt32LE(fragment.start + offset);
  const opposite = (branch ^ (1 << 12)) | place('branch', 8);
  const jump = 0x6f | place('jump', target - addressOf(location) - 4);
  return new Uint8Array(Int32Array.of(opposite, jump).buffer);
}
