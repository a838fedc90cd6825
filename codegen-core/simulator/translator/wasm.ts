/** WebAssembly's instructions in their binary format, as functions that build expressions. */

/** Bytes, nested in any way. */
export type Code = number | readonly Code[];

export const ValueType = { none: 0x40, i32: 0x7f, i64: 0x7e, f64: 0x7c } as const;

export function unsigned(value: number): Code {
  return value < 128 ? value : [(value & 127) | 128, unsigned(value >>> 7)];
}

function signed(value: number): Code {
  if (value >= -64 && value < 64) return value & 127;
  return [(value & 127) | 128, signed(Math.floor(value / 128))];
}

function signedWide(value: bigint): Code {
  const isSmall = value === BigInt.asIntN(32, value);
  return isSmall ? signed(Number(value)) : [Number(value & 127n) | 128, signedWide(value >> 7n)];
}

export type Unary = (value: Code) => Code;
export type Binary = (left: Code, right: Code) => Code;
export type Load = (address: Code, offset?: number) => Code;
export type Store = (address: Code, value: Code, offset?: number) => Code;

const unary =
  (opcode: number): Unary =>
  (value) => [value, opcode];
const binary =
  (opcode: number): Binary =>
  (left, right) => [left, right, opcode];
const load =
  (opcode: number): Load =>
  (address, offset = 0) => [address, opcode, 0, unsigned(offset)];
const store =
  (opcode: number): Store =>
  (address, value, offset = 0) => [address, value, opcode, 0, unsigned(offset)];

export const i32 = {
  constant: (value: number): Code => [0x41, signed(value)],
  load: load(0x28),
  store: store(0x36),
  greater: binary(0x4a),
  countLeadingZeros: unary(0x67),
  countTrailingZeros: unary(0x68),
  countOnes: unary(0x69),
  add: binary(0x6a),
  subtract: binary(0x6b),
  and: binary(0x71),
  shiftLeft: binary(0x74),
  shiftRight: binary(0x75),
  shiftRightUnsigned: binary(0x76),
  rotateLeft: binary(0x77),
  rotateRight: binary(0x78),
  wrap: unary(0xa7),
} as const;

export const i64 = {
  constant: (value: number): Code => [0x42, signed(value)],
  pattern: (bits: bigint): Code => [0x42, signedWide(BigInt.asIntN(64, bits))],
  load: load(0x29),
  load8: load(0x31),
  load16: load(0x33),
  load32: load(0x35),
  store: store(0x37),
  store8: store(0x3c),
  store16: store(0x3d),
  store32: store(0x3e),
  isZero: unary(0x50),
  equal: binary(0x51),
  differ: binary(0x52),
  less: binary(0x53),
  lessUnsigned: binary(0x54),
  atLeast: binary(0x59),
  atLeastUnsigned: binary(0x5a),
  countLeadingZeros: unary(0x79),
  countTrailingZeros: unary(0x7a),
  countOnes: unary(0x7b),
  add: binary(0x7c),
  subtract: binary(0x7d),
  multiply: binary(0x7e),
  divide: binary(0x7f),
  divideUnsigned: binary(0x80),
  remainder: binary(0x81),
  remainderUnsigned: binary(0x82),
  and: binary(0x83),
  or: binary(0x84),
  xor: binary(0x85),
  shiftLeft: binary(0x86),
  shiftRight: binary(0x87),
  shiftRightUnsigned: binary(0x88),
  rotateLeft: binary(0x89),
  rotateRight: binary(0x8a),
  fromSigned: unary(0xac),
  fromUnsigned: unary(0xad),
  extend8: unary(0xc2),
  extend16: unary(0xc3),
  extend32: unary(0xc4),
} as const;

export const f64 = { fromUnsigned: unary(0xba) } as const;

export const local = {
  get: (index: number): Code => [0x20, index],
  set: (index: number, value: Code): Code => [value, 0x21, index],
} as const;

export const control = {
  block: [0x02, ValueType.none] as Code,
  loop: [0x03, ValueType.none] as Code,
  end: 0x0b,
  branch: (depth: number): Code => [0x0c, unsigned(depth)],
  /** The last depth is the default. */
  branchTable: (index: Code, depths: readonly number[]): Code => [
    index,
    0x0e,
    unsigned(depths.length - 1),
    depths.map(unsigned),
  ],
  leave: (value: Code): Code => [value, 0x0f],
  /** Calls the function in this slot of the table. Its type must have the same number. */
  callSlot: (slot: number, ...values: Code[]): Code => [values, i32.constant(slot), 0x11, slot, 0],
  when: (condition: Code, body: Code): Code => [condition, 0x04, ValueType.none, body, 0x0b],
  /** Evaluates one arm. */
  choose: (type: number, condition: Code, yes: Code, no: Code): Code => [
    condition,
    0x04,
    type,
    yes,
    0x05,
    no,
    0x0b,
  ],
  /** Evaluates both. */
  select: (condition: Code, yes: Code, no: Code): Code => [yes, no, condition, 0x1b],
} as const;
