/** How a program starts and ends. */
import { Register } from '../../../simulator/isa/registers.js';
import type { Range } from '../../../simulator/linker/image.js';
import { Exited, Fault, Signal } from '../../../simulator/stops.js';
import type { Sanitizer } from '../../sanitizer/sanitizer.js';
import type { Activity, Callback, Functions } from '../definition.js';
import type { Process } from '../process.js';
import { allocateVector, setEnvironment } from './environment.js';

export interface Invocation {
  readonly arguments: readonly string[];
  readonly environment: Readonly<Record<string, string>>;
}

function functionsIn({ memory }: Process, arrays: readonly Range[]): number[] {
  return arrays.flatMap(({ start, end }) =>
    Array.from({ length: (end - start) / 8 }, (_, index) => memory.pointer(start + 8 * index)),
  );
}

export function* start(process: Process, invocation: Invocation): Activity {
  const { ownHeap, memory, machine } = process;
  const { entry, constructors, destructors } = machine.image;
  const allocate = (text: string): number =>
    ownHeap.allocateString(Buffer.from(text).toString('latin1'));
  const words = invocation.arguments.map(allocate);
  const entries = Object.entries(invocation.environment).map((pair) => allocate(pair.join('=')));
  process.setVariable('__stack_chk_guard', 0x6b1d_93c5_e842_7a00n);
  const values = [words.length, allocateVector(process, words), setEnvironment(process, entries)];
  if (entry.name === '_start') {
    // As the kernel leaves it: the count, the arguments, the environment, no auxiliary values.
    const frame = [words.length, ...words, 0, ...entries, 0, 0, 0];
    const stackPointer = machine.registers.address(Register.sp) - 16 * Math.ceil(frame.length / 2);
    frame.forEach((value, index) => memory.store(stackPointer + 8 * index, 8, value));
    machine.registers.setInteger(Register.sp, stackPointer);
    process.diversion = entry.address;
    return;
  }
  if (process.sanitizer) yield* process.sanitizer.start(invocation.environment);
  for (const target of functionsIn(process, destructors))
    process.exitHandlers.push({ target, values: [] });
  for (const target of functionsIn(process, constructors)) yield { target, values };
  yield* exit(yield { target: entry.address, values }, process.exitHandlers, process.sanitizer);
}

function* exit(status: number, handlers: Callback[], sanitizer?: Sanitizer): Activity {
  for (let handler; (handler = handlers.pop());) yield handler;
  sanitizer?.finish();
  throw new Exited(status & 255);
}

function register(
  process: Process,
  handlers: Callback[],
  target: number,
  ...values: number[]
): number {
  process.machine.budget.occupy(128);
  handlers.push({ target, values });
  return 0;
}

export const lifetimeFunctions: Functions = {
  exit: (call, { exitHandlers, sanitizer }) => exit(call.int(), exitHandlers, sanitizer),
  quick_exit: (call, { quickExitHandlers }) => exit(call.int(), quickExitHandlers),
  '_exit _Exit': (call) => exit(call.int(), []),
  atexit: (call, process) => register(process, process.exitHandlers, call.pointer()),
  __cxa_atexit: (call, process) =>
    register(process, process.exitHandlers, call.pointer(), call.pointer()),
  at_quick_exit: (call, process) => register(process, process.quickExitHandlers, call.pointer()),
  abort: () => {
    throw new Fault(Signal.abort, 'aborted');
  },
  __assert_fail: (call, { streams, memory }) => {
    const [condition, file, line, name] = [
      call.string(),
      call.string(),
      call.int(),
      call.pointer(),
    ];
    const place = `${file}:${line}: ${name === 0 ? '' : `${memory.string(name)}: `}`;
    streams.standard(2).write(`${place}Assertion \`${condition}' failed.\n`);
    throw new Fault(Signal.abort, 'failed assertion');
  },
};
