/** Reading numbers from text, and `scanf`'s formats. */
import { double, Flag, type FloatFormat, quad, single } from '../../simulator/float/format.js';
import { parseFloatText } from '../../simulator/float/text.js';
import { Cost } from '../../simulator/machine/budget.js';
import type { Memory } from '../../simulator/machine/memory.js';
import type { Call } from './call.js';
import { Errno } from './errors.js';
import { integerSize } from './print.js';
import type { Process } from './process.js';
import { type ByteSource, endOfFile } from './stream.js';

export class StringSource implements ByteSource {
  constructor(
    private readonly memory: Memory,
    private address: number,
  ) {}

  get(): number {
    const byte = this.memory.byte(this.address);
    if (byte === 0) return endOfFile;
    this.address++;
    return byte;
  }

  unget(byte: number): void {
    if (byte !== endOfFile) this.address--;
  }
}

/** Longer than any number's exact digits. */
const longestNumber = 20_000;

export class Scanner {
  /** How many bytes have been taken. */
  count = 0;

  constructor(
    private readonly source: ByteSource,
    private readonly process: Process,
  ) {}

  get isAtEnd(): boolean {
    const byte = this.source.get();
    this.source.unget(byte);
    return byte === endOfFile;
  }

  /** Takes characters while they match, up to `most`. */
  run(pattern: RegExp, most = Infinity): string {
    let text = '';
    while (text.length < most) {
      const byte = this.source.get();
      if (byte === endOfFile || !pattern.test(String.fromCharCode(byte))) {
        this.source.unget(byte);
        break;
      }
      this.process.machine.budget.spend(10 * Cost.byteAccess);
      text += String.fromCharCode(byte);
    }
    this.count += text.length;
    return text;
  }

  skipBlanks(): void {
    this.run(/[\t-\r ]/);
  }

  /** As `strtol` and `strtoul`, whose results saturate. A radix of 0 follows the prefix. */
  integer(radix: number, isSigned: boolean, most = Infinity): bigint | undefined {
    const text = this.run(/[-+\w]/, Math.min(most, longestNumber));
    const [head, sign, prefix] = (
      radix === 0 || radix === 16 ? /^([-+]?)(0x(?=[\da-f]))?/i : /^([-+]?)/
    ).exec(text)!;
    const base = prefix ? 16 : radix || (text[head.length] === '0' ? 8 : 10);
    let [magnitude, end] = [0n, head.length];
    for (; parseInt(text.charAt(end), 36) < base; end++) {
      if (magnitude < 2n ** 64n)
        magnitude = magnitude * BigInt(base) + BigInt(parseInt(text[end], 36));
    }
    this.giveBack(text.slice(end > head.length ? end : 0));
    if (end === head.length) return undefined;
    const greatest = isSigned ? 2n ** 63n - BigInt(sign !== '-') : 2n ** 64n - 1n;
    if (magnitude <= greatest) return sign === '-' ? -magnitude : magnitude;
    this.process.errno = Errno.range;
    return greatest;
  }

  float(format: FloatFormat, most = Infinity): bigint | undefined {
    const text = this.run(/[-+\w.()]/, Math.min(most, longestNumber));
    this.process.machine.budget.spend(Cost.softFloat);
    return this.process.withFloatStatus((status) => {
      const { bits, length } = parseFloatText(format, text, status);
      if (status.flags & (Flag.overflow | Flag.underflow)) this.process.errno = Errno.range;
      this.giveBack(text.slice(length));
      return length === 0 ? undefined : bits;
    });
  }

  private giveBack(text: string): void {
    for (let index = text.length - 1; index >= 0; index--)
      this.source.unget(text.charCodeAt(index));
    this.count -= text.length;
  }
}

/** Blanks, `%[*][width][length]conversion`, or a character that must match. */
const syntax = /([\t-\r ]+)|%(\*?)(\d*)(hh|ll|[hlLqjzt]|)(\[\^?\]?[^\]]*\]|[^])|[^]/g;

const radixes: Readonly<Partial<Record<string, number>>> = {
  d: 10,
  u: 10,
  i: 0,
  o: 8,
  x: 16,
  X: 16,
  p: 16,
};

const escape = (character: string): string =>
  `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;

function characterSet(conversion: string): RegExp {
  const [, negation, members] = /^\[(\^?)([^]*)\]$/.exec(conversion) ?? ['', '', ''];
  const ranges = members.replace(/([^])-([^])|[^]/g, (whole, low?: string, high?: string) =>
    low && high && low <= high ? `${escape(low)}-${escape(high)}` : [...whole].map(escape).join(''),
  );
  return new RegExp(`[${negation}${ranges}]`);
}

/** What a conversion would store, as `[size, value]` for a number. */
function convert(
  scanner: Scanner,
  conversion: string,
  length: string,
  most: number,
): string | [number, bigint] | undefined {
  const radix = radixes[conversion];
  if (radix !== undefined) {
    const value = scanner.integer(radix, /[di]/.test(conversion), most);
    return value === undefined ? undefined : [conversion === 'p' ? 8 : integerSize(length), value];
  }
  if (/^[aefg]$/i.test(conversion)) {
    const format = length === '' ? single : length === 'l' ? double : quad;
    const bits = scanner.float(format, most);
    return bits === undefined ? undefined : [format.width / 8, bits];
  }
  if (conversion === 'c') return scanner.run(/[^]/, most === Infinity ? 1 : most) || undefined;
  const text = scanner.run(conversion === 's' ? /[^\t-\r ]/ : characterSet(conversion), most);
  return text === '' ? undefined : `${text}\0`;
}

/** The number of assignments, or `endOfFile` if the input ended before the first. */
export function scan(source: ByteSource, format: string, call: Call, process: Process): number {
  const scanner = new Scanner(source, process);
  const { memory } = process;
  let assigned = 0;
  for (const [whole, blanks, suppression, width, length, conversion = ''] of format.matchAll(
    syntax,
  )) {
    if (blanks || /^[^[cn]/.test(conversion)) scanner.skipBlanks();
    if (conversion === 'n' && !suppression)
      memory.store(call.pointer(), integerSize(length), scanner.count);
    if (blanks || conversion === 'n') continue;
    if (scanner.isAtEnd) return assigned || endOfFile;
    if (conversion === '' || conversion === '%') {
      if (scanner.run(new RegExp(escape(whole)), 1) === '') break;
      continue;
    }
    const value = convert(scanner, conversion, length, Number(width) || Infinity);
    if (value === undefined) break;
    if (suppression) continue;
    if (typeof value === 'string') memory.write(call.pointer(), Buffer.from(value, 'latin1'));
    else memory.store(call.pointer(), ...value);
    assigned++;
  }
  return assigned;
}
