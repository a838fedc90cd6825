/** Says what an address belongs to, in libasan's words. */
import { contains, type Range } from '../../simulator/linker/image.js';
import { Area } from '../../simulator/machine/address-space.js';
import { hexadecimal } from '../../simulator/stops.js';
import type { Block } from './guarded-heap.js';
import type { Sanitizer } from './sanitizer.js';
import type { Frame, Variable } from './stack.js';

/** An address within so many bytes before a global is told of it too. */
const globalReach = 64;

function distance({ start, end }: Range, address: number): number {
  return address < start ? start - address : Math.max(address - end + 1, 0);
}

/** Between two, an overflow of the lower is likelier than an underflow of the higher. */
function nearest<Item extends Range>(items: Iterable<Item>, address: number): Item | undefined {
  const rank = (item: Item): number => 2 * distance(item, address) + Number(address < item.start);
  let best: Item | undefined;
  for (const item of items) if (!best || rank(item) < rank(best)) best = item;
  return best;
}

/** An access that starts inside and ends outside is told from its first byte outside. */
function relate({ start, end }: Range, access: Range): string {
  const address =
    access.start >= start && access.end > end ? Math.max(access.start, end) : access.start;
  const relation =
    address < start
      ? `${start - address} bytes to the left of`
      : address >= end
        ? `${address - end} bytes to the right of`
        : `${address - start} bytes inside of`;
  return `${hexadecimal(address)} is located ${relation}`;
}

function describeBlock(
  { backtraces }: Sanitizer,
  block: Pick<Block, keyof Range | 'allocation' | 'release'>,
  access: Range,
): string[] {
  const { start, end, allocation, release } = block;
  const region = `${end - start}-byte region [${hexadecimal(start)},${hexadecimal(end)})`;
  return [
    `${relate(block, access)} ${region}`,
    ...(release ? ['freed by thread T0 here:', ...backtraces.print(release)] : []),
    `${release ? 'previously ' : ''}allocated by thread T0 here:`,
    ...backtraces.print(allocation),
  ];
}

function describeGlobals({ globals, machine }: Sanitizer, access: Range): string[] {
  const isNear = ({ start, guardEnd }: Range & { guardEnd: number }): boolean =>
    contains({ start: start - globalReach, end: guardEnd }, access.start);
  const global = nearest(globals.all().filter(isNear), access.start);
  if (!global) return [];
  const { name, place, start, end } = global;
  const text = machine.memory.read(start, Math.min(end - start, 4096)).toString('latin1');
  const isText = text.length === end - start && /^[ -~\t\n]+\0$/.test(text);
  return [
    `${relate(global, access)} global variable '${name}' defined in '${place}' ` +
      `(${hexadecimal(start)}) of size ${end - start}`,
    ...(isText
      ? [`  '${name}' is ascii string '${text.slice(0, -1).replaceAll('\n', '\\n')}'`]
      : []),
  ];
}

function verbFor({ start, end }: Variable, access: Range): string {
  if (access.start < start) return access.end > start ? 'partially underflows' : 'underflows';
  if (access.end <= end) return 'is inside';
  return access.start < end ? 'partially overflows' : 'overflows';
}

function describeFrame({ backtraces }: Sanitizer, frame: Frame, access: Range): string[] {
  const { base, variables } = frame;
  const offset = access.start - base;
  const touched = nearest(variables, access.start);
  const describe = (variable: Variable): string => {
    const { start, end, name, line } = variable;
    const arrow = ` <== Memory access at offset ${offset} ${verbFor(variable, access)} this variable`;
    const place = line ? ` (line ${line})` : '';
    return `    [${start - base}, ${end - base}) '${name}'${place}${variable === touched ? arrow : ''}`;
  };
  return [
    `Address ${hexadecimal(access.start)} is located in stack of thread T0 at offset ${offset} in frame`,
    ...backtraces.print([frame.function]),
    `  This frame has ${variables.length} object(s):`,
    ...variables.map(describe),
  ];
}

function describeStack(sanitizer: Sanitizer, access: Range): string[] {
  const { stack } = sanitizer;
  const heading = `Address ${hexadecimal(access.start)} is located in stack of thread T0`;
  const dynamic = stack.dynamicBlockAt(access.start);
  if (dynamic) return [heading, ...describeBlock(sanitizer, dynamic, access)];
  const frame = stack.frameAt(access.start);
  return frame ? describeFrame(sanitizer, frame, access) : [heading];
}

export function describeAddress(sanitizer: Sanitizer, address: number, size = 1): string[] {
  const access = { start: address, end: address + size };
  if (contains(Area.stack, address) || contains(Area.fakeStack, address))
    return describeStack(sanitizer, access);
  const globals = describeGlobals(sanitizer, access);
  if (globals.length > 0) return globals;
  const block = nearest(sanitizer.heap.blocks.values(), address);
  if (block && (contains(block.extent, address) || contains(Area.guardedHeap, address)))
    return describeBlock(sanitizer, block, access);
  return [`Address ${hexadecimal(address)} is a wild pointer.`];
}
