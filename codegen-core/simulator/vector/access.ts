/** Loads and stores. */
import { pageSize, Protection } from '../linker/image.js';
import type { Access } from '../machine/address-space.js';
import type { Step } from '../machine/host-instructions.js';
import type { Binding, Semantics } from './binding.js';
import type { Elements } from './elements.js';

const wordSpan = 2 ** 32;

/** The address of each element, or of each segment. */
type Locator = (index: number) => number;

function accessOf({ name }: Binding): Access {
  return name.startsWith('vl') ? Protection.read : Protection.write;
}

/** Adds an offset to the base register in two halves, so that the sum wraps as 64 bits do. */
function baseOf(binding: Binding): (low: number, high: number) => number {
  const [{ registers }, base] = [binding.hart, binding.operand('base')];
  return (low, high) => {
    const sum = (registers.word(base) >>> 0) + low;
    const carry = Math.floor(sum / wordSpan);
    return ((registers.highWord(base) + high + carry) >>> 0) * wordSpan + (sum >>> 0);
  };
}

function locatorOf(binding: Binding, width: number, segmentSize: number): Locator {
  const [{ registers }, from] = [binding.hart, baseOf(binding)];
  if (binding.has('vs2')) {
    const offsets = binding.source('vs2', width);
    return (index) => from(offsets.get(index), offsets.high(index));
  }
  if (!binding.has('rs2')) return (index) => from(index * segmentSize, 0);
  const stride = binding.operand('rs2');
  return (index) =>
    from(index * (registers.word(stride) >>> 0), index * registers.highWord(stride));
}

/** Moves the elements from `vstart` up to `count`, which lie side by side in memory. */
function contiguous(binding: Binding, { start, stride }: Elements): (count: number) => void {
  const { state, hart } = binding;
  const [from, access] = [baseOf(binding), accessOf(binding)];
  return (count) => {
    const skipped = state.start * stride;
    const size = count * stride - skipped;
    hart.memory.transfer(from(skipped, 0), size, access, state.view, start + skipped);
  };
}

/** Ends the vector before an active element that cannot be read, unless that is the first. */
function trimLength(binding: Binding, locate: Locator, segmentSize: number): void {
  const { state, hart } = binding;
  const start = locate(0);
  const end = start + state.length * segmentSize;
  for (let address = start; address < end; address += pageSize - (address % pageSize)) {
    if ((hart.memory.space.mappingAt(address)?.protection ?? 0) & Protection.read) continue;
    let index = Math.max(Math.floor((address - start) / segmentSize), state.start);
    while (index < state.length && !binding.isActive(index)) index++;
    if (index > 0) state.length = Math.min(index, state.length);
    return;
  }
}

/** `width` is the mnemonic's: that of the offsets, if there are any, or else of the data. */
function accessElements(binding: Binding, width: number, fieldCount: number): Step {
  const { state, hart } = binding;
  const access = accessOf(binding);
  const dataWidth = binding.has('vs2') ? binding.width : width;
  const size = dataWidth / 8;
  const locate = locatorOf(binding, width, fieldCount * size);
  const fields = Array.from({ length: fieldCount }, (_, field) =>
    access === Protection.read
      ? binding.destination(dataWidth, { field, isApart: fieldCount > 1 })
      : binding.source('vd', dataWidth, { field }),
  );
  const targets = access === Protection.read ? fields : [];
  let step = binding.each(targets, (index) => {
    let address = locate(index);
    for (const { start } of fields) {
      hart.memory.transfer(address, size, access, state.view, start + index * size);
      address += size;
    }
  });
  if (fieldCount === 1 && !binding.isMasked && !binding.has('rs2') && !binding.has('vs2')) {
    const move = contiguous(binding, fields[0]);
    step = () => {
      if (state.start >= state.length) return;
      move(state.length);
      if (access === Protection.read) binding.finishTail(fields[0], state.length);
    };
  }
  if (!binding.name.endsWith('ff.v')) return step;
  return () => {
    trimLength(binding, locate, fieldCount * size);
    step();
  };
}

function accessMask(binding: Binding): Step {
  const { state } = binding;
  const mask = binding.group('vd', 1);
  const move = contiguous(binding, binding.group('vd', 8, { registers: 1 }));
  const isLoad = accessOf(binding) === Protection.read;
  return () => {
    const size = (state.length + 7) >> 3;
    if (state.start >= size) return;
    move(size);
    if (isLoad) binding.finishTail(mask, 8 * size);
  };
}

function accessRegisters(binding: Binding, width: number, registers: number): Step {
  const group = binding.group('vd', width, { registers });
  const move = contiguous(binding, group);
  return () => move((group.end - group.start) / group.stride);
}

/** These work even while `vill` is set. */
export const wholeRegisterAccess = /^v[ls](\d)r(?:e(\d+))?\.v$/;

export const accessSemantics: Semantics = (binding) => {
  const whole = wholeRegisterAccess.exec(binding.name);
  if (whole) return accessRegisters(binding, Number(whole[2] ?? 8), Number(whole[1]));
  const match = /(?:seg(\d))?ei?(\d+)/.exec(binding.name);
  if (!match) return accessMask(binding);
  return accessElements(binding, Number(match[2]), Number(match[1] ?? 1));
};
