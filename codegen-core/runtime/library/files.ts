/** Files that live in the simulator's memory. None leads to the host's. */
import { posix } from 'node:path';
import type { Budget } from '../../simulator/machine/budget.js';
import type { OutputStream } from '../../simulator/simulation.js';
import { LimitReached } from '../../simulator/stops.js';
import { Errno, fail } from './errors.js';

export const OpenFlag = {
  writeOnly: 0o1,
  readWrite: 0o2,
  create: 0o100,
  exclusive: 0o200,
  truncate: 0o1000,
  append: 0o2000,
} as const;

/** The three standard streams' far end. */
export interface Console {
  /** Empty at the end of the input. */
  read(): Uint8Array;
  write(stream: OutputStream, bytes: Uint8Array): void;
}

export interface File {
  /** Absent where there is no seeking. */
  readonly size?: number;
  read(position: number, count: number): Uint8Array;
  write(position: number, bytes: Uint8Array): void;
}

const nothing = new Uint8Array();
const nullDevice: File = { size: 0, read: () => nothing, write: () => undefined };
const mostDescriptors = 1024;
/** What a file costs before it holds anything. */
const fileOverhead = 1024;

export class MemoryFile implements File {
  size = 0;
  private bytes = nothing;

  constructor(private readonly budget: Budget) {
    budget.occupy(fileOverhead);
  }

  read(position: number, count: number): Uint8Array {
    return this.bytes.subarray(position, Math.min(position + count, this.size));
  }

  write(position: number, bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    this.resize(Math.max(this.size, position + bytes.length));
    this.bytes.set(bytes, position);
  }

  resize(size: number): void {
    this.budget.occupy(size - this.size);
    if (size >= 2 ** 31) throw new LimitReached('memory');
    if (size > this.bytes.length || size < this.size) {
      const moved = new Uint8Array(2 * size);
      moved.set(this.read(0, size));
      this.bytes = moved;
    }
    this.size = size;
  }

  discard(): void {
    this.budget.occupy(-this.size - fileOverhead);
  }
}

function inputDevice(console: Console): File {
  let pending: Uint8Array = nothing;
  const read = (_: number, count: number): Uint8Array => {
    if (pending.length === 0) pending = console.read();
    const taken = pending.subarray(0, count);
    pending = pending.subarray(taken.length);
    return taken;
  };
  return { read, write: () => fail(Errno.badDescriptor) };
}

function outputDevice(console: Console, stream: OutputStream, budget: Budget): File {
  const write = (_: number, bytes: Uint8Array): void => {
    console.write(stream, bytes.length > budget.output ? bytes.subarray(0, budget.output) : bytes);
    if ((budget.output -= bytes.length) < 0) throw new LimitReached('output');
  };
  return { read: () => fail(Errno.badDescriptor), write };
}

/** What a descriptor stands for. */
export class OpenFile {
  position = 0;

  constructor(
    readonly file: File,
    readonly flags: number,
  ) {}

  read(count: number): Uint8Array {
    if (this.flags & OpenFlag.writeOnly) fail(Errno.badDescriptor);
    const bytes = this.file.read(this.position, count);
    this.position += bytes.length;
    return bytes;
  }

  write(bytes: Uint8Array): number {
    if (!(this.flags & (OpenFlag.writeOnly | OpenFlag.readWrite))) fail(Errno.badDescriptor);
    if (this.flags & OpenFlag.append) this.position = this.file.size ?? 0;
    this.file.write(this.position, bytes);
    this.position += bytes.length;
    return bytes.length;
  }

  seek(offset: number, whence: number): number {
    const origins = [0, this.position, this.file.size ?? fail(Errno.illegalSeek)];
    const position = origins[whence] + offset;
    return position >= 0 ? (this.position = position) : fail(Errno.invalid);
  }
}

/** It starts empty. A path is only a name: every folder exists, and none can be listed. */
export class FileSystem {
  private readonly files = new Map<string, File>();
  private readonly descriptors: (OpenFile | undefined)[];
  private temporaryCount = 0;

  constructor(
    console: Console,
    private readonly budget: Budget,
  ) {
    const devices = {
      stdin: inputDevice(console),
      stdout: outputDevice(console, 'stdout', budget),
      stderr: outputDevice(console, 'stderr', budget),
      null: nullDevice,
    };
    for (const [name, file] of Object.entries(devices)) this.files.set(`/dev/${name}`, file);
    this.descriptors = [
      new OpenFile(devices.stdin, 0),
      new OpenFile(devices.stdout, OpenFlag.writeOnly),
      new OpenFile(devices.stderr, OpenFlag.writeOnly),
    ];
  }

  named(path: string): File {
    return this.files.get(absolute(path)) ?? fail(Errno.noEntry);
  }

  get(descriptor: number): OpenFile {
    return this.descriptors[descriptor] ?? fail(Errno.badDescriptor);
  }

  open(path: string, flags: number): number {
    const exists = this.files.has(absolute(path));
    if (exists && flags & OpenFlag.create && flags & OpenFlag.exclusive) fail(Errno.exists);
    if (!exists && flags & OpenFlag.create)
      this.files.set(absolute(path), new MemoryFile(this.budget));
    const file = this.named(path);
    if (flags & OpenFlag.truncate && file instanceof MemoryFile) file.resize(0);
    return this.install(new OpenFile(file, flags));
  }

  /** Without a descriptor, it takes the lowest that is free. */
  install(
    open: OpenFile,
    descriptor = [...this.descriptors, undefined].indexOf(undefined),
  ): number {
    if (descriptor < 0 || descriptor >= mostDescriptors) fail(Errno.tooManyFiles);
    const replaced = this.descriptors.at(descriptor);
    this.descriptors[descriptor] = open;
    this.release(replaced?.file);
    return descriptor;
  }

  close(descriptor: number): void {
    const { file } = this.get(descriptor);
    this.descriptors[descriptor] = undefined;
    this.release(file);
  }

  remove(path: string): void {
    const file = this.named(path);
    this.files.delete(absolute(path));
    this.release(file);
  }

  rename(from: string, to: string): void {
    const [file, replaced] = [this.named(from), this.files.get(absolute(to))];
    this.files.delete(absolute(from));
    this.files.set(absolute(to), file);
    this.release(replaced);
  }

  /** Six characters that no earlier call gave. */
  uniqueSuffix(): string {
    return (++this.temporaryCount).toString(36).padStart(6, '0');
  }

  private release(file: File | undefined): void {
    if (!(file instanceof MemoryFile) || this.descriptors.some((open) => open?.file === file))
      return;
    this.budget.spend(this.files.size);
    if (![...this.files.values()].includes(file)) file.discard();
  }
}

function absolute(path: string): string {
  return path === '' || path.length > 4096 ? fail(Errno.noEntry) : posix.resolve('/', path);
}
