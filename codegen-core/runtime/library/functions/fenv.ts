import { Rounding } from '../../../simulator/float/format.js';
import type { Registers } from '../../../simulator/machine/registers.js';
import type { Call } from '../call.js';
import type { Functions, PlainFunction } from '../definition.js';
import type { Process } from '../process.js';

const allFlags = 31;

/** These cannot fail. */
function action(
  change: (registers: Registers, call: Call, process: Process) => unknown,
): PlainFunction {
  return (call, process) => {
    change(process.machine.registers, call, process);
    return 0;
  };
}

/** An `fenv_t` is the value of `fcsr`, and the pointer -1 stands for the default. */
function readEnvironment(call: Call, { memory }: Process): number {
  const address = call.long();
  return address === -1n ? 0 : memory.byte(Number(address));
}

export const fenvFunctions: Functions = {
  fetestexcept: (call, { machine }) => machine.registers.flags & call.int(),
  feclearexcept: action((registers, call) => (registers.flags &= ~call.int())),
  'feraiseexcept fesetexcept __atomic_feraiseexcept': action(
    (registers, call) => (registers.flags |= call.int() & allFlags),
  ),
  fegetexceptflag: action((registers, call, { memory }) =>
    memory.store(call.pointer(), 4, registers.flags & call.int()),
  ),
  fesetexceptflag: action((registers, call, { memory }) => {
    const [saved, chosen] = [memory.byte(call.pointer()), call.int() & allFlags];
    registers.flags = (registers.flags & ~chosen) | (saved & chosen);
  }),
  fegetround: (_, { machine }) => machine.registers.rounding,
  fesetround: (call, { machine }) => {
    const rounding = call.int();
    const isValid = rounding >= Rounding.nearestEven && rounding <= Rounding.up;
    if (isValid) machine.registers.rounding = rounding;
    return !isValid;
  },
  fegetenv: action((registers, call, { memory }) =>
    memory.store(call.pointer(), 4, registers.floatControl),
  ),
  feholdexcept: action((registers, call, { memory }) => {
    memory.store(call.pointer(), 4, registers.floatControl);
    registers.flags = 0;
  }),
  fesetenv: action(
    (registers, call, process) => (registers.floatControl = readEnvironment(call, process)),
  ),
  feupdateenv: action(
    (registers, call, process) =>
      (registers.floatControl = readEnvironment(call, process) | registers.flags),
  ),
};
