import { isFloat, sizeOf, type Type } from '../../ir/types.js';
import { CLASS_SIZE, type OperandCodes, type RegisterClass, type RegisterFile } from '../target.js';

export const INTEGER_CLASS = 0;
export const FLOAT_CLASS = 1;

/** Never allocated: far offsets and the status of an exclusive store pass through it. */
export const SCRATCH = 16;
const STACK_POINTER = 31;

/** The general registers `first` to `last`. */
export function general(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

export function floating(first: number, last: number): number[] {
  return general(CLASS_SIZE + first, CLASS_SIZE + last);
}

const CODES: Readonly<Partial<Record<Type, string>>> = { i32: 'w', f32: 's', f64: 'd', f128: 'q' };

/** A register's name is the letter for the width in use, and then its number. */
export const operandCodes: OperandCodes = {
  forType: (type) => CODES[type] ?? 'x',
  print: (code, register) => (register === STACK_POINTER ? 'sp' : code + (register % CLASS_SIZE)),
};

/** A call preserves only the low halves of v8 to v15, so those never hold a `long double`. */
const quadRegisters: RegisterClass = {
  allocationOrder: [...floating(16, 31), ...floating(0, 7).reverse()],
  calleeSaved: floating(8, 15),
  size: 16,
  move: 'mov\t%0.16b,%1.16b',
  load: 'ldr\t%q0,%f',
  store: 'str\t%q0,%f',
};

export const registers: RegisterFile = {
  names: [
    ...general(0, 31).map((register) => operandCodes.print('x', register)),
    ...floating(0, 31).map((register) => operandCodes.print('v', register)),
  ],
  classes: [
    {
      allocationOrder: [...general(0, 7).reverse(), ...general(8, 15), ...general(17, 29)],
      calleeSaved: general(19, 29),
      size: 8,
      move: 'mov\t%0,%1',
      load: 'ldr\t%0,%f',
      store: 'str\t%0,%f',
    },
    {
      allocationOrder: [...quadRegisters.allocationOrder, ...floating(8, 15)],
      calleeSaved: floating(8, 15),
      size: 8,
      move: 'fmov\t%d0,%d1',
      load: 'ldr\t%d0,%f',
      store: 'str\t%d0,%f',
      wide: quadRegisters,
    },
  ],
  // A `long double` is in one register only on its way into or out of a call.
  holds: (type) => sizeOf(type) <= 8,
  classOf: (type) => (isFloat(type) ? FLOAT_CLASS : INTEGER_CLASS),
  stackPointer: STACK_POINTER,
  framePointer: 29,
  returnAddress: 30,
};
