/** The families of `printf` and `scanf`. */
import type { Call } from '../call.js';
import { failingWith, family, type Functions, type PlainFunction } from '../definition.js';
import { print } from '../print.js';
import type { Process } from '../process.js';
import { scan, StringSource } from '../scan.js';
import type { ByteSource, Stream } from '../stream.js';

/** Takes the text, and tells whether it could. */
type Sink = (text: string) => boolean;

function toStream(stream: Stream): Sink {
  return (text) => stream.write(text);
}

function toBuffer({ memory }: Process, address: number, size = Infinity): Sink {
  return (text) => {
    if (size > 0) memory.writeString(address, text.slice(0, size - 1));
    return true;
  };
}

/** Each reads the arguments that come before the format. */
const sinks: Readonly<Record<string, (call: Call, process: Process) => Sink>> = {
  printf: (_, { streams }) => toStream(streams.standard(1)),
  fprintf: (call, { streams }) => toStream(streams.at(call.pointer())),
  sprintf: (call, process) => toBuffer(process, call.pointer()),
  snprintf: (call, process) => toBuffer(process, call.pointer(), call.size()),
  dprintf: (call, { files }) => {
    const file = files.get(call.int());
    return (text) => file.write(Buffer.from(text, 'latin1')) === text.length;
  },
  asprintf: (call, { memory, heap }) => {
    const result = call.pointer();
    return (text) => {
      memory.store(result, 8, heap.allocateString(text));
      return true;
    };
  },
};

const sources: Readonly<Record<string, (call: Call, process: Process) => ByteSource>> = {
  scanf: (_, { streams }) => streams.standard(0),
  fscanf: (call, { streams }) => streams.at(call.pointer()),
  sscanf: (call, { memory }) => new StringSource(memory, call.pointer()),
};

/** `printf` and `vprintf` for each sink. `wrap` reads what a fortified twin adds, and names it. */
export function printers(
  spell: (name: string) => string,
  wrap: (sink: Sink, call: Call, name: string) => Sink,
): Functions {
  return family(sinks, (name, open) => {
    const printer = (takesList: boolean): PlainFunction =>
      failingWith(-1, (call, process) => {
        const sink = wrap(open(call, process), call, name);
        const text = print(call.string(), takesList ? call.list() : call, process);
        return sink(text) ? text.length : -1;
      });
    return { [spell(name)]: printer(false), [spell(`v${name}`)]: printer(true) };
  });
}

export const formattedFunctions: Functions = {
  ...printers(
    (name) => name,
    (sink) => sink,
  ),
  ...family(sources, (name, open) => ({
    [`${name} __isoc99_${name} __isoc23_${name}`]: (call, process) =>
      scan(open(call, process), call.string(), call, process),
    [`v${name} __isoc99_v${name} __isoc23_v${name}`]: (call, process) =>
      scan(open(call, process), call.string(), call.list(), process),
  })),
};
