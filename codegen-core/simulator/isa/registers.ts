function numbering(prefix: string, abiNames: string): Map<string, number> {
  return new Map(
    abiNames.split(' ').flatMap((name, number) => [
      [name, number],
      [`${prefix}${number}`, number],
    ]),
  );
}

export const integerRegisters: ReadonlyMap<string, number> = numbering(
  'x',
  'zero ra sp gp tp t0 t1 t2 s0 s1 a0 a1 a2 a3 a4 a5 a6 a7 ' +
    's2 s3 s4 s5 s6 s7 s8 s9 s10 s11 t3 t4 t5 t6',
).set('fp', 8);

export const floatRegisters: ReadonlyMap<string, number> = numbering(
  'f',
  'ft0 ft1 ft2 ft3 ft4 ft5 ft6 ft7 fs0 fs1 fa0 fa1 fa2 fa3 fa4 fa5 fa6 fa7 ' +
    'fs2 fs3 fs4 fs5 fs6 fs7 fs8 fs9 fs10 fs11 ft8 ft9 ft10 ft11',
);

export const vectorRegisters: ReadonlyMap<string, number> = new Map(
  Array.from({ length: 32 }, (_, number) => [`v${number}`, number]),
);

export const Register = { ra: 1, sp: 2, tp: 4, s0: 8, a0: 10, a1: 11, a7: 17 } as const;

/** `s0` to `s11`, and `fs0` to `fs11`. */
export const savedRegisters: readonly number[] = [8, 9, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27];

export const ControlRegister = {
  fflags: 0x001,
  frm: 0x002,
  fcsr: 0x003,
  vstart: 0x008,
  vxsat: 0x009,
  vxrm: 0x00a,
  vcsr: 0x00f,
  cycle: 0xc00,
  time: 0xc01,
  instret: 0xc02,
  vl: 0xc20,
  vtype: 0xc21,
  vlenb: 0xc22,
} as const;

/** The value of the rounding field that defers to `frm`. */
export const dynamicRounding = 7;
