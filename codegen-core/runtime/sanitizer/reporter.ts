/** Writes reports in libasan's layout, which tools and `dg-output` patterns read, and ends the run. */
import { Register } from '../../simulator/isa/registers.js';
import type { Range } from '../../simulator/linker/image.js';
import { Exited, Fault, hexadecimal, Signal } from '../../simulator/stops.js';
import type { Console } from '../library/files.js';
import type { Backtrace } from './backtraces.js';
import { largestRequest } from './guarded-heap.js';
import type { Leak } from './leaks.js';
import { describeAddress } from './places.js';
import type { Sanitizer } from './sanitizer.js';
import { Poison } from './shadow.js';

export interface Access {
  readonly address: number;
  readonly size: number;
  readonly kind: 'READ' | 'WRITE';
}

interface Report {
  /** Such as `heap-buffer-overflow`. */
  readonly kind: string;
  /** The first line's end, and the lines up to the backtrace. */
  readonly heading: readonly string[];
  readonly backtrace: Backtrace;
  readonly details?: () => readonly string[];
  /** The program cannot go on, whatever `halt_on_error` says. */
  readonly isFatal?: boolean;
}

const kinds: ReadonlyMap<number, string> = new Map([
  [Poison.allocaLeft, 'dynamic-stack-buffer-overflow'],
  [Poison.allocaRight, 'dynamic-stack-buffer-overflow'],
  [Poison.stackLeft, 'stack-buffer-underflow'],
  [Poison.stackMiddle, 'stack-buffer-overflow'],
  [Poison.stackRight, 'stack-buffer-overflow'],
  [Poison.afterReturn, 'stack-use-after-return'],
  [Poison.user, 'use-after-poison'],
  [Poison.afterScope, 'stack-use-after-scope'],
  [Poison.global, 'global-buffer-overflow'],
  [Poison.heap, 'heap-buffer-overflow'],
  [Poison.freed, 'heap-use-after-free'],
]);

const prefix = '==1==';
const rule = '='.repeat(65);
const mostLeaks = 100;

export class Reporter {
  /** All that it has written. */
  log = '';
  /** A program that goes on after errors is told once of each place and its caller. */
  private readonly reported = new Set<string>();

  constructor(
    private readonly sanitizer: Sanitizer,
    private readonly console: Console,
  ) {}

  badAccess({ address, size, kind }: Access, backtrace: Backtrace, isFatal = false): void {
    const { shadow } = this.sanitizer;
    const poisoned = shadow.firstPoisoned(address, size);
    const name = kinds.get(shadow.poisonAt(poisoned ?? address)) ?? 'unknown-crash';
    const heading = [
      `${name} on address ${hexadecimal(address)} at ${this.registers(backtrace)}`,
      `${kind} of size ${size} at ${hexadecimal(address)} thread T0`,
    ];
    const details = (): string[] => this.describe(address, size);
    this.report({ kind: name, heading, backtrace, details, isFatal });
  }

  doubleFree(address: number): void {
    const text = `attempting double-free on ${hexadecimal(address)} in thread T0:`;
    this.misuse('double-free', text, address);
  }

  badFree(address: number): void {
    const text = `attempting free on address which was not malloc()-ed: ${hexadecimal(address)}`;
    this.misuse('bad-free', `${text} in thread T0`, address);
  }

  notOwned(address: number): void {
    const text = 'attempting to call malloc_usable_size() for pointer which is not owned';
    this.misuse('bad-malloc_usable_size', `${text}: ${hexadecimal(address)}`, address);
  }

  overlap(name: string, target: Range, source: Range): void {
    const kind = `${name}-param-overlap`;
    const [first, second] = [target, source].map(
      ({ start, end }) => `[${hexadecimal(start)},${hexadecimal(end)})`,
    );
    const text = `${kind}: memory ranges ${first} and ${second} overlap`;
    this.misuse(kind, text, target.start, source.start);
  }

  negativeSize(address: number, size: number): void {
    const text = `negative-size-param: (size=${BigInt.asIntN(64, this.argumentNear(size))})`;
    this.misuse('negative-size-param', text, address);
  }

  tooBig(size: number): void {
    const isProduct = size > 2 ** 64;
    const text = isProduct
      ? 'calloc parameters overflow: count * size does not fit in size_t (thread T0)'
      : `requested allocation size ${hexadecimal(this.argumentNear(size))} exceeds maximum ` +
        `supported size of ${hexadecimal(largestRequest)} (thread T0)`;
    this.report({
      kind: isProduct ? 'calloc-overflow' : 'allocation-size-too-big',
      heading: [text],
      backtrace: this.sanitizer.backtraces.inLibrary(),
      details: () => [`${prefix}HINT: with allocator_may_return_null=1 the call fails instead`],
      isFatal: true,
    });
  }

  invalidPair(first: number, second: number): void {
    this.report({
      kind: 'invalid-pointer-pair',
      heading: [`invalid-pointer-pair: ${hexadecimal(first)} ${hexadecimal(second)}`],
      backtrace: this.sanitizer.backtraces.ofCaller(),
      details: () => [...this.describe(first), ...this.describe(second)],
    });
  }

  /** Returns if the fault is not a wild access. */
  fault({ signal, access, message }: Fault, isInLibrary: boolean): void {
    const { backtraces, options } = this.sanitizer;
    if (signal !== Signal.segment || !options.handle_segv) return;
    const backtrace = isInLibrary ? backtraces.inLibrary() : backtraces.ofFault();
    const address = hexadecimal(access?.address ?? 0);
    const where = `${address} (${this.registers(backtrace)} T0)`;
    const cause =
      access?.kind === 'read' || access?.kind === 'write'
        ? `The signal is caused by a ${access.kind.toUpperCase()} memory access.`
        : `Hint: ${message}.`;
    const hints = access && access.address < 4096 ? ['Hint: address points to the zero page.'] : [];
    const isOverflow = access?.kind === 'stack overflow';
    const heading = isOverflow
      ? [`stack-overflow on address ${where}`]
      : [`SEGV on unknown address ${where}`, ...[cause, ...hints].map((line) => prefix + line)];
    this.write(['AddressSanitizer:DEADLYSIGNAL']);
    this.report({
      kind: isOverflow ? 'stack-overflow' : 'SEGV',
      heading,
      backtrace,
      isFatal: true,
    });
  }

  leaks(leaks: readonly Leak[]): void {
    const total = (key: 'size' | 'count'): number =>
      leaks.reduce((sum, leak) => sum + leak[key], 0);
    const describe = ({ isDirect, size, count, allocation }: Leak): string[] => [
      `${isDirect ? 'Direct' : 'Indirect'} leak of ${size} byte(s) in ${count} object(s) allocated from:`,
      ...this.sanitizer.backtraces.print(allocation),
    ];
    this.write([
      ...['', rule, `${prefix}ERROR: LeakSanitizer: detected memory leaks`, ''],
      ...leaks.slice(0, mostLeaks).flatMap(describe),
      ...(leaks.length > mostLeaks ? [`Omitting ${leaks.length - mostLeaks} more leak(s).`] : []),
      `SUMMARY: AddressSanitizer: ${total('size')} byte(s) leaked in ${total('count')} allocation(s).`,
    ]);
  }

  badOptions(fault: string): never {
    this.write([`${prefix}AddressSanitizer: ${fault}`]);
    throw new Exited(1);
  }

  /** Past the program's descriptors, so that closing or redirecting them hides nothing. */
  write(lines: readonly string[]): void {
    const text = `${lines.join('\n')}\n`;
    this.sanitizer.machine.budget.occupy(2 * text.length);
    this.log += text;
    this.console.write('stderr', Buffer.from(text));
  }

  halt(): never {
    const { abort_on_error: aborts, exitcode } = this.sanitizer.options;
    throw aborts ? new Fault(Signal.abort, 'aborted') : new Exited(exitcode & 255);
  }

  /** A library function was given these addresses wrongly. */
  private misuse(kind: string, text: string, ...addresses: number[]): void {
    const details = (): string[] => addresses.flatMap((address) => this.describe(address));
    this.report({
      kind,
      heading: [text],
      backtrace: this.sanitizer.backtraces.inLibrary(),
      details,
    });
  }

  private report({ kind, heading, backtrace, details, isFatal }: Report): void {
    const { backtraces, options } = this.sanitizer;
    const halts = isFatal || options.halt_on_error;
    const identity = `${kind} ${backtrace[0]} ${backtrace[1]}`;
    if (!halts && this.reported.has(identity)) return;
    this.reported.add(identity);
    this.write([
      rule,
      `${prefix}ERROR: AddressSanitizer: ${heading.join('\n')}`,
      ...backtraces.print(backtrace),
      ...(details?.() ?? []),
      `SUMMARY: AddressSanitizer: ${kind} ${backtraces.summarize(backtrace)}`,
      ...(halts ? [`${prefix}ABORTING`] : []),
    ]);
    if (halts) this.halt();
  }

  private describe(address: number, size?: number): string[] {
    return describeAddress(this.sanitizer, address, size);
  }

  private registers([pc]: Backtrace): string {
    const { registers } = this.sanitizer.machine;
    const [bp, sp] = [Register.s0, Register.sp].map((number) => registers.address(number));
    return `pc ${hexadecimal(pc)} bp ${hexadecimal(bp)} sp ${hexadecimal(sp)}`;
  }

  /** The library rounds a size past 2 ** 53, but the register that it came in has every bit. */
  private argumentNear(size: number): bigint {
    const { registers } = this.sanitizer.machine;
    const number = [2, 1, 0].find((index) => registers.address(Register.a0 + index) === size);
    if (number === undefined) return BigInt(size);
    return BigInt.asUintN(64, registers.integer(Register.a0 + number));
  }
}
