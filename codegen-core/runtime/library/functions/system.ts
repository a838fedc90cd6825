/** POSIX's calls on descriptors, paths and mappings. */
import { Register } from '../../../simulator/isa/registers.js';
import { pageSize, Protection, type Range, roundUp } from '../../../simulator/linker/image.js';
import { Area } from '../../../simulator/machine/address-space.js';
import { Cost } from '../../../simulator/machine/budget.js';
import { Exited, lack } from '../../../simulator/stops.js';
import { Call } from '../call.js';
import { failingWith, type Functions, type PlainFunction } from '../definition.js';
import { Errno, fail } from '../errors.js';
import { type File, MemoryFile, OpenFlag } from '../files.js';
import type { Process } from '../process.js';
import { processNumber } from './signal.js';

const MapFlag = { shared: 0x1, fixed: 0x10, anonymous: 0x20 } as const;
/** `struct stat`. */
const Status = { size: 128, mode: 16, links: 20, fileSize: 48, blockSize: 56 } as const;
const Control = { getDescriptorFlags: 1, setDescriptorFlags: 2, getFlags: 3 } as const;
const pageSizeQuery = 30;

const checked = (body: PlainFunction): PlainFunction => failingWith(-1, body);

function describe({ memory }: Process, file: File, status: number): void {
  memory.fill(status, Status.size, 0);
  memory.store(status + Status.mode, 4, file instanceof MemoryFile ? 0o100644 : 0o020666);
  memory.store(status + Status.links, 4, 1);
  memory.store(status + Status.fileSize, 8, file.size ?? 0);
  memory.store(status + Status.blockSize, 4, pageSize);
}

function resize(file: File, size: bigint): void {
  if (file instanceof MemoryFile && size >= 0n) file.resize(Number(size));
  else fail(Errno.invalid);
}

function copyOut({ memory }: Process, buffer: number, bytes: Uint8Array): number {
  memory.write(buffer, bytes);
  return bytes.length;
}

function pagesOf(start: number, size: number): Range {
  if (start % pageSize !== 0 || size === 0 || start + size > Area.stack.end) fail(Errno.invalid);
  return { start, end: roundUp(start + size, pageSize) };
}

/** As on RISC-V Linux, a page that can be written or run can be read. */
function protectionOf(bits: number): number {
  return bits & 7 && (bits & 7) | Protection.read;
}

/** Translated code is not dropped when its pages change, so they may not. */
function keepOffCode({ machine }: Process, range: Range): Range {
  const code = machine.image.segments.find(({ protection }) => protection & Protection.execute)!;
  return range.start < code.end && range.end > code.start
    ? lack("a way to change a program's own code")
    : range;
}

const map: PlainFunction = (call, process) => {
  const { space } = process.memory;
  const [wanted, size, protection, flags] = [call.pointer(), call.size(), call.int(), call.int()];
  const file = flags & MapFlag.anonymous ? undefined : process.files.get(call.int()).file;
  if (file && flags & MapFlag.shared && protection & Protection.write)
    lack('shared mappings of files');
  const start =
    flags & MapFlag.fixed
      ? wanted
      : (space.findRoom(roundUp(size, pageSize)) ?? fail(Errno.noMemory));
  const range = keepOffCode(process, pagesOf(start, size));
  space.unmap(range);
  space.map(range, Protection.read | Protection.write);
  if (file) copyOut(process, start, file.read(call.size(), size));
  space.map(range, protectionOf(protection));
  return start;
};

const read = checked((call, process) => {
  const file = process.files.get(call.int());
  return copyOut(process, call.pointer(), file.read(call.size()));
});

const write = checked((call, { files, memory }) =>
  files.get(call.int()).write(memory.read(call.pointer(), call.size())),
);

export const systemFunctions: Functions = {
  'open open64': checked((call, { files }) => files.open(call.string(), call.int())),
  'creat creat64': checked((call, { files }) =>
    files.open(call.string(), OpenFlag.create | OpenFlag.truncate | OpenFlag.writeOnly),
  ),
  'mkstemp mkstemp64': checked((call, { files, memory }) => {
    const template = call.pointer();
    const path = memory
      .string(template)
      .replace(/X{6}$|$/, (tail) => (tail ? files.uniqueSuffix() : fail(Errno.invalid)));
    memory.writeString(template, path);
    return files.open(path, OpenFlag.create | OpenFlag.exclusive | OpenFlag.readWrite);
  }),
  close: checked((call, { files }) => files.close(call.int())),
  read,
  write,
  'pread pread64': checked((call, process) => {
    const [{ file }, buffer, size] = [process.files.get(call.int()), call.pointer(), call.size()];
    return copyOut(process, buffer, file.read(call.size(), size));
  }),
  'pwrite pwrite64': checked((call, { files, memory }) => {
    const [{ file }, bytes] = [files.get(call.int()), memory.read(call.pointer(), call.size())];
    file.write(call.size(), bytes);
    return bytes.length;
  }),
  'lseek lseek64': checked((call, { files }) =>
    files.get(call.int()).seek(Number(call.long()), call.int()),
  ),
  dup: checked((call, { files }) => files.install(files.get(call.int()))),
  dup2: checked((call, { files }) => files.install(files.get(call.int()), call.int())),
  'fcntl fcntl64': checked((call, { files }) => {
    const [{ flags }, command] = [files.get(call.int()), call.int()];
    if (command === Control.getFlags)
      return flags & ~(OpenFlag.create | OpenFlag.exclusive | OpenFlag.truncate);
    return command === Control.getDescriptorFlags || command === Control.setDescriptorFlags
      ? 0
      : lack(`fcntl's command ${command}`);
  }),
  isatty: failingWith(0, () => fail(Errno.notTerminal)),
  'fsync fdatasync': checked((call, { files }) => void files.get(call.int())),
  'ftruncate ftruncate64': checked((call, { files }) =>
    resize(files.get(call.int()).file, call.long()),
  ),
  'truncate truncate64': checked((call, { files }) =>
    resize(files.named(call.string()), call.long()),
  ),
  'fstat fstat64': checked((call, process) =>
    describe(process, process.files.get(call.int()).file, call.pointer()),
  ),
  'stat stat64 lstat lstat64': checked((call, process) =>
    describe(process, process.files.named(call.string()), call.pointer()),
  ),
  access: checked((call, { files }) => void files.named(call.string())),
  'unlink remove': checked((call, { files }) => files.remove(call.string())),
  rename: checked((call, { files }) => files.rename(call.string(), call.string())),
  getcwd: (call, { heap, memory }) => {
    const buffer = call.pointer() || heap.allocate(Math.max(call.size(), 2));
    memory.writeString(buffer, '/');
    return buffer;
  },

  'mmap mmap64': checked(map),
  munmap: checked((call, process) =>
    process.memory.space.unmap(keepOffCode(process, pagesOf(call.pointer(), call.size()))),
  ),
  mprotect: checked((call, process) => {
    const { space } = process.memory;
    const range = keepOffCode(process, pagesOf(call.pointer(), call.size()));
    for (let address = range.start; address < range.end;)
      address = space.mappingAt(address)?.end ?? fail(Errno.noMemory);
    space.map(range, protectionOf(call.int()));
  }),
  'msync madvise __riscv_flush_icache __clear_cache': () => 0,
  getpagesize: () => pageSize,
  'sysconf __sysconf': (call) =>
    call.int() === pageSizeQuery ? pageSize : lack('this query of sysconf'),
  getpid: () => processNumber,
};

/** `ecall`, for assembly that uses no library. A failure gives the negated `errno`. */
export function systemCall(process: Process): void {
  const { registers, budget } = process.machine;
  const number = registers.word(Register.a7);
  if (number === 93 || number === 94) throw new Exited(registers.word(Register.a0) & 255);
  const run = number === 63 ? read : number === 64 ? write : lack(`system call ${number}`);
  budget.spend(Cost.libraryCall);
  const result = Number(run(new Call(process), process));
  registers.setInteger(Register.a0, result < 0 ? -process.errno : result);
}
