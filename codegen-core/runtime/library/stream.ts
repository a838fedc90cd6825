import { Fault, hexadecimal, Signal } from '../../simulator/stops.js';
import { SystemError } from './errors.js';
import type { Process } from './process.js';

export const endOfFile = -1;

/** Where a scanner takes its bytes from. */
export interface ByteSource {
  /** A byte, or `endOfFile`. */
  get(): number;
  unget(byte: number): void;
}

export const StreamFlag = { end: 0x10, error: 0x20 } as const;

/**
 * A `FILE` has glibc's size and its flags, which that library's macros read. Its buffer pointers
 * stay null, so those macros call `__uflow` and `__overflow` for each byte.
 */
const fileSize = 216;
/** `_IO_buf_base`, which no macro reads. */
const bufferOffset = 56;

/** A `FILE`. Nothing is buffered, so output is never lost or out of order when a program dies. */
export class Stream implements ByteSource {
  private readonly pushedBack: number[] = [];

  constructor(
    private readonly process: Process,
    readonly address: number,
    readonly descriptor: number,
  ) {}

  get flags(): number {
    return this.process.memory.byte(this.address);
  }

  set flags(flags: number) {
    this.process.memory.store(this.address, 1, flags);
  }

  /** The buffer is never used, but while the stream points to it, it has not leaked. */
  holdBuffer(buffer: number): void {
    this.process.memory.store(this.address + bufferOffset, 8, buffer);
  }

  get(): number {
    return this.read(1)[0] ?? endOfFile;
  }

  unget(byte: number): void {
    if (byte === endOfFile) return;
    this.pushedBack.push(byte & 255);
    this.flags &= ~StreamFlag.end;
  }

  /** At most `count` bytes, and none only at the end or after an error. */
  read(count: number): Uint8Array {
    if (this.pushedBack.length > 0) return Uint8Array.of(this.pushedBack.pop()!);
    try {
      const bytes = this.process.files.get(this.descriptor).read(count);
      if (bytes.length === 0) this.flags |= StreamFlag.end;
      return bytes;
    } catch (error) {
      this.note(error);
      return new Uint8Array();
    }
  }

  /** Whether it succeeded. */
  write(data: Uint8Array | string): boolean {
    try {
      this.process.files
        .get(this.descriptor)
        .write(typeof data === 'string' ? Buffer.from(data, 'latin1') : data);
      return true;
    } catch (error) {
      this.note(error);
      return false;
    }
  }

  tell(): number {
    return this.process.files.get(this.descriptor).seek(0, 1) - this.pushedBack.length;
  }

  seek(offset: number, whence: number): void {
    this.process.files
      .get(this.descriptor)
      .seek(whence === 1 ? offset - this.pushedBack.length : offset, whence);
    this.pushedBack.length = 0;
    this.flags &= ~StreamFlag.end;
  }

  private note(error: unknown): void {
    if (!(error instanceof SystemError)) throw error;
    this.process.errno = error.number;
    this.flags |= StreamFlag.error;
  }
}

export const standardStreamNames: readonly string[] = ['stdin', 'stdout', 'stderr'];

export class Streams {
  private readonly byAddress = new Map<number, Stream>();
  private readonly standardAddresses: readonly number[];

  constructor(private readonly process: Process) {
    this.standardAddresses = standardStreamNames.map((name, descriptor) => {
      const address = this.open(descriptor);
      process.setVariable(name, address);
      return address;
    });
  }

  /** It follows the variable, to which a program may assign. */
  standard(descriptor: 0 | 1 | 2): Stream {
    return this.at(
      this.process.variable(standardStreamNames[descriptor]) ?? this.standardAddresses[descriptor],
    );
  }

  at(address: number): Stream {
    const stream = this.byAddress.get(address);
    if (!stream) throw new Fault(Signal.segment, `${hexadecimal(address)} is not an open stream`);
    return stream;
  }

  open(descriptor: number, address = this.process.ownHeap.allocate(fileSize)): number {
    this.process.memory.fill(address, fileSize, 0);
    this.byAddress.set(address, new Stream(this.process, address, descriptor));
    return address;
  }

  /** A standard stream outlives its descriptor: using it then is an error, not a fault. */
  close({ address, descriptor }: Stream): void {
    if (!this.standardAddresses.includes(address)) {
      this.byAddress.delete(address);
      this.process.ownHeap.free(address);
    }
    this.process.files.close(descriptor);
  }
}
