/** What each instruction computes, as a WebAssembly expression of its operands. */
import {
  type Binary,
  type Code,
  control,
  i32,
  i64,
  type Load,
  type Store,
  type Unary,
  ValueType,
} from './wasm.js';

/** `second` is a register or an immediate. `third` is `th.addsl`'s scale, or else the old `rd`. */
type Operation = (first: Code, second: Code, third: Code) => Code;

const { add, subtract, multiply, and, or, xor, constant, pattern, shiftLeft, shiftRight } = i64;
const { shiftRightUnsigned, extend32 } = i64;
const { select } = control;

const not: Unary = (value) => xor(value, constant(-1));
const low: Unary = (value) => and(value, constant(0xffffffff));
const high: Unary = (value) => shiftRightUnsigned(value, constant(32));
const bit: Unary = (index) => shiftLeft(constant(1), index);
const ifNegative: Binary = (value, result) => and(shiftRight(value, constant(63)), result);

/** WebAssembly takes a 32-bit shift's count modulo 32, as the `w` instructions do. */
const onWords =
  (operate: Binary): Binary =>
  (left, right) =>
    i64.fromSigned(operate(i32.wrap(left), i32.wrap(right)));
const countInWord =
  (count: Unary): Unary =>
  (value) =>
    i64.fromUnsigned(count(i32.wrap(value)));
const shiftAndAdd =
  (count: number, widen: Unary = (value) => value): Binary =>
  (index, base) =>
    add(base, shiftLeft(widen(index), constant(count)));

const multiplyHigh: Binary = (left, right) => {
  const middle = add(multiply(high(left), low(right)), high(multiply(low(left), low(right))));
  const carries = add(high(middle), high(add(multiply(low(left), high(right)), low(middle))));
  return add(multiply(high(left), high(right)), carries);
};

// RISC-V defines the cases on which WebAssembly traps: a zero divisor, and the least number by -1.
const unlessZero = (divisor: Code, special: Code, usual: Code): Code =>
  control.choose(ValueType.i64, i64.isZero(divisor), special, usual);
const divide: Binary = (left, right) => {
  const isMinusOne = i64.equal(right, constant(-1));
  const result = control.choose(
    ValueType.i64,
    isMinusOne,
    subtract(constant(0), left),
    i64.divide(left, right),
  );
  return unlessZero(right, constant(-1), result);
};
const divideUnsigned: Binary = (left, right) =>
  unlessZero(right, constant(-1), i64.divideUnsigned(left, right));
const remainder: Binary = (left, right) => unlessZero(right, left, i64.remainder(left, right));
const remainderUnsigned: Binary = (left, right) =>
  unlessZero(right, left, i64.remainderUnsigned(left, right));

const reverseBytes: Unary = (value) =>
  [0, 8, 16, 24, 32, 40, 48, 56]
    .map((place) => and(shiftRightUnsigned(value, constant(place)), constant(255)))
    .reduce((reversed, byte) => or(shiftLeft(reversed, constant(8)), byte));

const fillNonzeroBytes: Unary = (value) => {
  const sevens = pattern(0x7f7f7f7f7f7f7f7fn);
  const tops = and(or(add(and(value, sevens), sevens), value), not(sevens));
  return multiply(shiftRightUnsigned(tops, constant(7)), constant(255));
};

/** A single lies in the low half of its register, under ones. Anything else reads as a NaN. */
const box: Unary = (value) => or(value, pattern(0xffffffff00000000n));
const unbox: Unary = (value) =>
  select(i64.equal(high(value), constant(0xffffffff)), value, box(constant(0x7fc00000)));

/** `flip` has the sign bit set if the first operand's sign is to change. */
const injectDouble =
  (flip: Binary): Binary =>
  (value, sign) =>
    xor(value, and(flip(value, sign), pattern(1n << 63n)));
const injectSingle =
  (flip: Binary): Binary =>
  (value, sign) =>
    xor(unbox(value), and(flip(unbox(value), unbox(sign)), constant(2 ** 31)));
const same: Binary = (left, right) => not(xor(left, right));

/** Each key lists the instructions that share an operation. */
const table: Readonly<Record<string, Operation>> = {
  'add addi': add,
  sub: subtract,
  'and andi': and,
  'or ori': or,
  'xor xori': xor,
  'sll slli': shiftLeft,
  'srl srli': shiftRightUnsigned,
  'sra srai': shiftRight,
  'slt slti': (left, right) => i64.fromUnsigned(i64.less(left, right)),
  'sltu sltiu': (left, right) => i64.fromUnsigned(i64.lessUnsigned(left, right)),
  'addw addiw': (left, right) => extend32(add(left, right)),
  subw: (left, right) => extend32(subtract(left, right)),
  'sllw slliw': onWords(i32.shiftLeft),
  'srlw srliw': onWords(i32.shiftRightUnsigned),
  'sraw sraiw': onWords(i32.shiftRight),

  mul: multiply,
  mulw: (left, right) => extend32(multiply(left, right)),
  mulhu: multiplyHigh,
  mulhsu: (left, right) => subtract(multiplyHigh(left, right), ifNegative(left, right)),
  mulh: (left, right) =>
    subtract(multiplyHigh(left, right), add(ifNegative(left, right), ifNegative(right, left))),
  div: divide,
  divu: divideUnsigned,
  rem: remainder,
  remu: remainderUnsigned,
  divw: (left, right) => extend32(divide(extend32(left), extend32(right))),
  divuw: (left, right) => extend32(divideUnsigned(low(left), low(right))),
  remw: (left, right) => remainder(extend32(left), extend32(right)),
  remuw: (left, right) => extend32(remainderUnsigned(low(left), low(right))),

  'fmv.x.d fmv.d.x': (value) => value,
  'fmv.x.w': extend32,
  'fmv.w.x': box,
  'fsgnj.d': injectDouble(xor),
  'fsgnjn.d': injectDouble(same),
  'fsgnjx.d': injectDouble((_, sign) => sign),
  'fsgnj.s': injectSingle(xor),
  'fsgnjn.s': injectSingle(same),
  'fsgnjx.s': injectSingle((_, sign) => sign),

  sh1add: shiftAndAdd(1),
  sh2add: shiftAndAdd(2),
  sh3add: shiftAndAdd(3),
  'add.uw': shiftAndAdd(0, low),
  'sh1add.uw': shiftAndAdd(1, low),
  'sh2add.uw': shiftAndAdd(2, low),
  'sh3add.uw': shiftAndAdd(3, low),
  'slli.uw': (value, count) => shiftLeft(low(value), count),

  andn: (left, right) => and(left, not(right)),
  orn: (left, right) => or(left, not(right)),
  xnor: same,
  min: (left, right) => select(i64.less(left, right), left, right),
  minu: (left, right) => select(i64.lessUnsigned(left, right), left, right),
  max: (left, right) => select(i64.less(left, right), right, left),
  maxu: (left, right) => select(i64.lessUnsigned(left, right), right, left),
  rol: i64.rotateLeft,
  'ror rori': i64.rotateRight,
  rolw: onWords(i32.rotateLeft),
  'rorw roriw': onWords(i32.rotateRight),
  clz: i64.countLeadingZeros,
  ctz: i64.countTrailingZeros,
  cpop: i64.countOnes,
  clzw: countInWord(i32.countLeadingZeros),
  ctzw: countInWord(i32.countTrailingZeros),
  cpopw: countInWord(i32.countOnes),
  'sext.b': i64.extend8,
  'sext.h': i64.extend16,
  'zext.h': (value) => and(value, constant(0xffff)),
  rev8: reverseBytes,
  'orc.b': fillNonzeroBytes,

  'bset bseti': (value, index) => or(value, bit(index)),
  'bclr bclri': (value, index) => and(value, not(bit(index))),
  'binv binvi': (value, index) => xor(value, bit(index)),
  'bext bexti': (value, index) => and(shiftRightUnsigned(value, index), constant(1)),

  'th.addsl': (base, index, scale) => add(base, shiftLeft(index, scale)),
  'th.mveqz': (value, condition, old) => select(i64.isZero(condition), value, old),
  'th.mvnez': (value, condition, old) => select(i64.isZero(condition), old, value),
};

export const operations: ReadonlyMap<string, Operation> = new Map(
  Object.entries(table).flatMap(([names, operation]) =>
    names.split(' ').map((name) => [name, operation]),
  ),
);

export const conditions: ReadonlyMap<string, Binary> = new Map([
  ['beq', i64.equal],
  ['bne', i64.differ],
  ['blt', i64.less],
  ['bge', i64.atLeast],
  ['bltu', i64.lessUnsigned],
  ['bgeu', i64.atLeastUnsigned],
]);

/** How a load widens what it has read, where not with zeros. */
export const widenings: ReadonlyMap<string, Unary> = new Map([
  ['lb', i64.extend8],
  ['lh', i64.extend16],
  ['lw', extend32],
  ['flw', box],
]);

interface Access {
  readonly size: number;
  readonly load: Load;
  readonly store: Store;
}

/** The low two bits of the function field give the size of any access. */
export function accessOf(word: number): Access {
  return accesses[(word >> 12) & 3];
}

const accesses: readonly Access[] = [
  { size: 1, load: i64.load8, store: i64.store8 },
  { size: 2, load: i64.load16, store: i64.store16 },
  { size: 4, load: i64.load32, store: i64.store32 },
  { size: 8, load: i64.load, store: i64.store },
];

/** On sign-extended values, which keep the order of unsigned words too. */
export const atomicOperations: ReadonlyMap<string, Operation> = new Map([
  ['amoswap', (_, operand) => operand],
  ...['add', 'xor', 'or', 'and', 'min', 'max', 'minu', 'maxu'].map(
    (name) => [`amo${name}`, operations.get(name)!] as const,
  ),
]);
