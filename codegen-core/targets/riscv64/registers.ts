import { isFloat, sizeOf } from '../../ir/types.js';
import type { RegisterFile } from '../target.js';

const NAMES: readonly string[] = `
  zero ra sp gp tp t0 t1 t2 s0 s1 a0 a1 a2 a3 a4 a5 a6 a7 s2 s3 s4 s5 s6 s7 s8 s9 s10 s11 t3 t4 t5 t6
  ft0 ft1 ft2 ft3 ft4 ft5 ft6 ft7 fs0 fs1 fa0 fa1 fa2 fa3 fa4 fa5 fa6 fa7
  fs2 fs3 fs4 fs5 fs6 fs7 fs8 fs9 fs10 fs11 ft8 ft9 ft10 ft11`
  .trim()
  .split(/\s+/);

export const INTEGER_CLASS = 0;
export const FLOAT_CLASS = 1;

/** Never allocated: far offsets, far jumps and the address of a global's store pass through it. */
export const SCRATCH = 't0';

export function register(name: string): number {
  return NAMES.indexOf(name);
}

export function registerList(names: string): number[] {
  return names.split(' ').map(register);
}

const SAVED = registerList('s0 s1 s2 s3 s4 s5 s6 s7 s8 s9 s10 s11');
const SAVED_FLOAT = registerList('fs0 fs1 fs2 fs3 fs4 fs5 fs6 fs7 fs8 fs9 fs10 fs11');

export const registers: RegisterFile = {
  names: NAMES,
  classes: [
    {
      // a0 to a5 have compressed encodings, and arguments want the lowest ones.
      allocationOrder: [...registerList('a5 a4 a3 a2 a1 a0 a6 a7 t1 t3 t4 t5 t6 t2'), ...SAVED],
      calleeSaved: SAVED,
      size: 8,
      move: 'mv\t%0,%1',
      load: 'ld\t%0,%f',
      store: 'sd\t%0,%f',
    },
    {
      allocationOrder: [
        ...registerList('fa5 fa4 fa3 fa2 fa1 fa0 fa6 fa7'),
        ...registerList('ft0 ft1 ft2 ft3 ft4 ft5 ft6 ft7 ft8 ft9 ft10 ft11'),
        ...SAVED_FLOAT,
      ],
      calleeSaved: SAVED_FLOAT,
      size: 8,
      // A float is boxed in a NaN, which these keep bit for bit.
      move: 'fmv.d\t%0,%1',
      load: 'fld\t%0,%f',
      store: 'fsd\t%0,%f',
    },
  ],
  holds: (type) => sizeOf(type) <= 8,
  classOf: (type) => (isFloat(type) ? FLOAT_CLASS : INTEGER_CLASS),
  stackPointer: register('sp'),
  framePointer: register('s0'),
  returnAddress: register('ra'),
  zero: register('zero'),
};
