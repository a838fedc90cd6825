import { addressOf } from '../../simulator/assembler/object.js';
import { contains, isImported } from '../../simulator/linker/image.js';
import type { CallStack } from '../../simulator/machine/call-stack.js';
import type { Machine } from '../../simulator/machine/machine.js';
import { hexadecimal } from '../../simulator/stops.js';

/** Addresses of instructions, the innermost first. */
export type Backtrace = readonly number[];

const deepest = 250;

/** The index of the last item that starts at or before the address, or -1. Items are in order. */
export function indexBefore<Item>(
  items: readonly Item[],
  address: number,
  startOf: (item: Item) => number,
): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (startOf(items[middle]) > address) high = middle;
    else low = middle + 1;
  }
  return low - 1;
}

/** Takes backtraces, and puts them into words. */
export class Backtraces {
  private readonly kept = new Map<string, Backtrace>();

  constructor(
    private readonly machine: Machine,
    private readonly calls: CallStack,
  ) {}

  /** From the library function that is running. */
  inLibrary(most = deepest): Backtrace {
    return [this.calls.callee, ...this.calls.sites(most - 1)];
  }

  /** From the call of the runtime that the compiler has added. */
  ofCaller(most = deepest): Backtrace {
    return this.calls.sites(most);
  }

  ofFault(): Backtrace {
    return [this.machine.programCounter, ...this.calls.sites(deepest - 1)];
  }

  /** One array for all backtraces that are equal. */
  keep(backtrace: Backtrace): Backtrace {
    const key = backtrace.join();
    const known = this.kept.get(key);
    if (known) return known;
    this.machine.budget.occupy(128 + 16 * backtrace.length);
    this.kept.set(key, backtrace);
    return backtrace;
  }

  /** With the empty line that ends it. */
  print(backtrace: Backtrace): string[] {
    const frames = backtrace.flatMap((address) =>
      this.locate(address).map(({ name, place }) => `${hexadecimal(address)} in ${name} ${place}`),
    );
    return [...frames.map((frame, index) => `    #${index} ${frame}`), ''];
  }

  /** The innermost place in the program's own code, as `file:line in function`. */
  summarize(backtrace: Backtrace): string {
    const [{ name, place }] = this.locate(backtrace.find((site) => !isImported(site)) ?? 0);
    return `${place} in ${name}`;
  }

  /** An address in inlined code has a frame for each function. */
  private locate(address: number): { name: string; place: string }[] {
    const { functions, imports, lines } = this.machine.image;
    const offset = hexadecimal(address);
    if (isImported(address)) {
      const [name] = [...imports].find(([, cell]) => cell === address) ?? ['??'];
      return [{ name, place: `(libc+${offset})` }];
    }
    const owner = functions[indexBefore(functions, address, ({ start }) => start)];
    if (!owner || !contains(owner, address)) return [{ name: '??', place: '(<unknown module>)' }];
    const mark = lines[indexBefore(lines, address, ({ location }) => addressOf(location))];
    if (!mark || addressOf(mark.location) < owner.start)
      return [{ name: owner.name, place: `(a.out+${offset})` }];
    return [mark, ...mark.inlinedCalls].map(({ file, line }, index) => ({
      name: mark.inlinedCalls.at(index)?.callee ?? owner.name,
      place: `${file}:${line}`,
    }));
  }
}
