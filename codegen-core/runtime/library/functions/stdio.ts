import { failingWith, type Functions } from '../definition.js';
import { describeError, Errno, fail } from '../errors.js';
import { OpenFlag } from '../files.js';
import type { Process } from '../process.js';
import { endOfFile, type Stream, StreamFlag } from '../stream.js';

function flagsOf(mode: string): number {
  if (!/^[rwa]/.test(mode)) fail(Errno.invalid);
  const access = mode.includes('+') ? OpenFlag.readWrite : mode[0] === 'r' ? 0 : OpenFlag.writeOnly;
  if (mode[0] === 'r') return access;
  const exclusive = mode.includes('x') ? OpenFlag.exclusive : 0;
  return (
    access | OpenFlag.create | exclusive | (mode[0] === 'w' ? OpenFlag.truncate : OpenFlag.append)
  );
}

function putByte(byte: number, stream: Stream): number {
  const bytes = new Uint8Array(1);
  bytes[0] = byte;
  return stream.write(bytes) ? byte & 255 : endOfFile;
}

/** Up to and with the delimiter. */
function readLine(stream: Stream, delimiter: number, most = Infinity): string {
  let line = '';
  for (
    let byte = endOfFile;
    byte !== delimiter && line.length < most;
    line += String.fromCharCode(byte)
  ) {
    if ((byte = stream.get()) === endOfFile) break;
  }
  return line;
}

function getDelimited(
  process: Process,
  buffer: number,
  size: number,
  delimiter: number,
  file: number,
): number {
  const { memory, heap, streams } = process;
  const line = readLine(streams.at(file), delimiter & 255);
  if (memory.pointer(buffer) === 0 || memory.pointer(size) <= line.length) {
    memory.store(buffer, 8, heap.reallocate(memory.pointer(buffer), line.length + 1));
    memory.store(size, 8, line.length + 1);
  }
  memory.writeString(memory.pointer(buffer), line);
  return line.length || endOfFile;
}

export const stdioFunctions: Functions = {
  'fopen fopen64': failingWith(0, (call, { files, streams }) =>
    streams.open(files.open(call.string(), flagsOf(call.string()))),
  ),
  fdopen: failingWith(0, (call, { files, streams }) => {
    const descriptor = call.int();
    files.get(descriptor);
    return streams.open(descriptor);
  }),
  'freopen freopen64': failingWith(0, (call, { files, streams, memory }) => {
    const [path, mode, { address, descriptor }] = [
      call.pointer(),
      call.string(),
      streams.at(call.pointer()),
    ];
    const opened = path === 0 ? descriptor : files.open(memory.string(path), flagsOf(mode));
    files.install(files.get(opened), descriptor);
    if (opened !== descriptor) files.close(opened);
    return streams.open(descriptor, address);
  }),
  'tmpfile tmpfile64': failingWith(0, (_, { files, streams }) => {
    const path = `/tmp/file${files.uniqueSuffix()}`;
    const stream = streams.open(files.open(path, flagsOf('w+')));
    files.remove(path);
    return stream;
  }),
  tmpnam: (call, process) => {
    const buffer = call.pointer() || process.static('tmpnam', 20);
    process.memory.writeString(buffer, `/tmp/file${process.files.uniqueSuffix()}`);
    return buffer;
  },
  fclose: failingWith(endOfFile, (call, { streams }) => streams.close(streams.at(call.pointer()))),
  'fflush fflush_unlocked setlinebuf flockfile funlockfile': () => 0,
  'setvbuf setbuf': (call, { streams }) => {
    streams.at(call.pointer()).holdBuffer(call.pointer());
    return 0;
  },
  'fileno fileno_unlocked': (call, { streams }) => streams.at(call.pointer()).descriptor,

  'fputc putc fputc_unlocked putc_unlocked _IO_putc': (call, { streams }) =>
    putByte(call.int(), streams.at(call.pointer())),
  'putchar putchar_unlocked': (call, { streams }) => putByte(call.int(), streams.standard(1)),
  __overflow: (call, { streams }) => {
    const stream = streams.at(call.pointer());
    return putByte(call.int(), stream);
  },
  'fputs fputs_unlocked': (call, { streams }) => {
    const text = call.string();
    return streams.at(call.pointer()).write(text) ? 1 : endOfFile;
  },
  puts: (call, { streams }) => {
    const line = `${call.string()}\n`;
    return streams.standard(1).write(line) ? line.length : endOfFile;
  },
  'fwrite fwrite_unlocked': (call, { memory, streams }) => {
    const [address, size, count] = [call.pointer(), call.size(), call.size()];
    return size * count > 0 && streams.at(call.pointer()).write(memory.read(address, size * count))
      ? count
      : 0;
  },
  perror: (call, process) => {
    const address = call.pointer();
    const prefix = address === 0 ? '' : process.memory.string(address);
    process.streams
      .standard(2)
      .write(`${prefix && `${prefix}: `}${describeError(process.errno)}\n`);
  },

  'fgetc getc fgetc_unlocked getc_unlocked _IO_getc __uflow': (call, { streams }) =>
    streams.at(call.pointer()).get(),
  'getchar getchar_unlocked': (_, { streams }) => streams.standard(0).get(),
  ungetc: (call, { streams }) => {
    const byte = call.int();
    streams.at(call.pointer()).unget(byte);
    return byte === endOfFile ? byte : byte & 255;
  },
  'fgets fgets_unlocked': (call, { memory, streams }) => {
    const [buffer, size] = [call.pointer(), call.int()];
    const line = readLine(streams.at(call.pointer()), 10, size - 1);
    if (line === '' && size !== 1) return 0;
    memory.writeString(buffer, line);
    return buffer;
  },
  getline: (call, process) =>
    getDelimited(process, call.pointer(), call.pointer(), 10, call.pointer()),
  'getdelim __getdelim': (call, process) =>
    getDelimited(process, call.pointer(), call.pointer(), call.int(), call.pointer()),
  'fread fread_unlocked': (call, { memory, streams }) => {
    const [address, size, count, stream] = [
      call.pointer(),
      call.size(),
      call.size(),
      streams.at(call.pointer()),
    ];
    let done = 0;
    while (done < size * count) {
      const bytes = stream.read(size * count - done);
      if (bytes.length === 0) break;
      memory.write(address + done, bytes);
      done += bytes.length;
    }
    return done && Math.floor(done / size);
  },

  'fseek fseeko fseeko64': failingWith(-1, (call, { streams }) =>
    streams.at(call.pointer()).seek(Number(call.long()), call.int()),
  ),
  'ftell ftello ftello64': failingWith(-1, (call, { streams }) =>
    streams.at(call.pointer()).tell(),
  ),
  'fgetpos fgetpos64': failingWith(-1, (call, { memory, streams }) => {
    const position = streams.at(call.pointer()).tell();
    memory.store(call.pointer(), 8, position);
  }),
  'fsetpos fsetpos64': failingWith(-1, (call, { memory, streams }) =>
    streams.at(call.pointer()).seek(memory.pointer(call.pointer()), 0),
  ),
  rewind: failingWith(-1, (call, { streams }) => {
    const stream = streams.at(call.pointer());
    stream.flags = 0;
    stream.seek(0, 0);
  }),
  'feof feof_unlocked': (call, { streams }) =>
    (streams.at(call.pointer()).flags & StreamFlag.end) !== 0,
  'ferror ferror_unlocked': (call, { streams }) =>
    (streams.at(call.pointer()).flags & StreamFlag.error) !== 0,
  'clearerr clearerr_unlocked': (call, { streams }) => {
    streams.at(call.pointer()).flags = 0;
  },
};
