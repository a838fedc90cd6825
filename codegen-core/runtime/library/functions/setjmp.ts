import { double } from '../../../simulator/float/format.js';
import { Register, savedRegisters } from '../../../simulator/isa/registers.js';
import type { Functions } from '../definition.js';
import type { Process } from '../process.js';

/** A `jmp_buf` has glibc's layout: these, the saved floats, whether a mask follows, and the mask. */
const integers = [Register.ra, ...savedRegisters, Register.sp];
const floatsOffset = 8 * integers.length;
const hasMaskOffset = floatsOffset + 8 * savedRegisters.length;

function save(process: Process, buffer: number, savesMask: boolean): number {
  const { memory, registers } = process.machine;
  integers.forEach((number, index) =>
    memory.store(buffer + 8 * index, 8, registers.integer(number)),
  );
  savedRegisters.forEach((number, index) =>
    memory.store(buffer + floatsOffset + 8 * index, 8, registers.floatBits(number, double)),
  );
  memory.store(buffer + hasMaskOffset, 4, Number(savesMask));
  if (savesMask) memory.store(buffer + hasMaskOffset + 8, 8, process.blockedSignals);
  return 0;
}

function restore(process: Process, buffer: number): void {
  const { memory, registers } = process.machine;
  integers.forEach((number, index) =>
    registers.setInteger(number, memory.load(buffer + 8 * index, 8)),
  );
  savedRegisters.forEach((number, index) =>
    registers.setFloatBits(number, double, memory.load(buffer + floatsOffset + 8 * index, 8)),
  );
  if (memory.load(buffer + hasMaskOffset, 4))
    process.blockedSignals = memory.load(buffer + hasMaskOffset + 8, 8);
}

export const setjmpFunctions: Functions = {
  _setjmp: (call, process) => save(process, call.pointer(), false),
  setjmp: (call, process) => save(process, call.pointer(), true),
  '__sigsetjmp sigsetjmp': (call, process) => save(process, call.pointer(), call.int() !== 0),
  'longjmp _longjmp siglongjmp __longjmp_chk': (call, process) => {
    const [buffer, value] = [call.pointer(), call.int()];
    process.sanitizer?.stack.clear();
    restore(process, buffer);
    return value || 1;
  },
};
