/** The kinds of operand, and where each lies in an instruction word. */

/** Runs of bits, as `[lowest bit in the word, lowest bit in the value, width]`. */
type Runs = readonly (readonly [number, number, number])[];

export interface Field {
  readonly runs: Runs;
  readonly isSigned: boolean;
  /** One more than the value's highest bit. */
  readonly width: number;
}

function field(isSigned: boolean, ...runs: Runs): Field {
  return { runs, isSigned, width: Math.max(...runs.map(([, from, width]) => from + width)) };
}

const plain = (lowest: number, width: number): Field => field(false, [lowest, 0, width]);

export const fields = {
  rd: plain(7, 5),
  rs1: plain(15, 5),
  rs2: plain(20, 5),
  fd: plain(7, 5),
  fs1: plain(15, 5),
  fs2: plain(20, 5),
  fs3: plain(27, 5),
  /** `(rs1)`, with the offset that comes before it, if any. */
  base: plain(15, 5),
  immediate: field(true, [20, 0, 12]),
  storeOffset: field(true, [7, 0, 5], [25, 5, 7]),
  upper: plain(12, 20),
  branch: field(true, [8, 1, 4], [25, 5, 6], [7, 11, 1], [31, 12, 1]),
  jump: field(true, [21, 1, 10], [20, 11, 1], [12, 12, 8], [31, 20, 1]),
  shift: plain(20, 6),
  wordShift: plain(20, 5),
  scale: plain(25, 2),
  csr: plain(20, 12),
  csrImmediate: plain(15, 5),
  predecessors: plain(24, 4),
  successors: plain(20, 4),
  vd: plain(7, 5),
  vs1: plain(15, 5),
  vs2: plain(20, 5),
  /** Written out where it holds carries or choices, but it takes no bits. */
  v0: plain(0, 0),
  signedElement: field(true, [15, 0, 5]),
  unsignedElement: plain(15, 5),
  /** Written as several operands, such as `e32,m1,ta,ma`. */
  vectorType: plain(20, 11),
  shortVectorType: plain(20, 10),
  /** 0 is written `v0.t`, and 1 is left out. */
  mask: plain(25, 1),
  /** Optional, and always last. */
  rounding: plain(12, 3),
  /** Written as the mnemonic's suffix: `.aq`, `.rl` or `.aqrl`. */
  ordering: plain(25, 2),
} as const;

export type Operand = keyof typeof fields;

/** The operand's bits, in their places. */
export function place(operand: Operand, value: number): number {
  let word = 0;
  for (const [to, from, width] of fields[operand].runs) {
    word |= ((value >> from) & ((1 << width) - 1)) << to;
  }
  return word;
}

export function extract(operand: Operand, word: number): number {
  const { runs, isSigned, width: total } = fields[operand];
  let value = 0;
  for (const [from, to, width] of runs) value |= ((word >>> from) & ((1 << width) - 1)) << to;
  return isSigned ? (value << (32 - total)) >> (32 - total) : value;
}

export function fits(operand: Operand, value: number): boolean {
  const { isSigned, width } = fields[operand];
  const lowest = isSigned ? -1 << (width - 1) : 0;
  return value >= lowest && value < lowest + (1 << width);
}
