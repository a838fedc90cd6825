/** Arithmetic on integers that are two 64-bit words. */
import type { Emitter } from '../../ir/emitter.js';
import type { Value } from '../../ir/instruction.js';
import type { IntegerComparison, Opcode } from '../../ir/opcodes.js';

export type Halves = readonly [low: Value, high: Value];

const WORD = 'i64';
const BITS = 64;

function carry(emitter: Emitter, left: Value, right: Value): Value {
  return emitter.resize(emitter.compare('ult', left, right), WORD, false);
}

export function add(emitter: Emitter, left: Halves, right: Halves): Halves {
  const low = emitter.binary('add', left[0], right[0]);
  const high = emitter.binary('add', left[1], right[1]);
  return [low, emitter.binary('add', high, carry(emitter, low, left[0]))];
}

export function subtract(emitter: Emitter, left: Halves, right: Halves): Halves {
  const low = emitter.binary('sub', left[0], right[0]);
  const high = emitter.binary('sub', left[1], right[1]);
  return [low, emitter.binary('sub', high, carry(emitter, left[0], right[0]))];
}

export function multiply(emitter: Emitter, left: Halves, right: Halves): Halves {
  const low = emitter.binary('mul', left[0], right[0]);
  const isSigned = ([bits, sign]: Halves): boolean =>
    sign.op === 'sar' && sign.operands[0] === bits && sign.operands[1].value === BigInt(BITS - 1);
  if (isSigned(left) && isSigned(right)) return [low, emitter.binary('smulh', left[0], right[0])];
  const crossed = emitter.binary(
    'add',
    emitter.binary('mul', left[0], right[1]),
    emitter.binary('mul', left[1], right[0]),
  );
  return [low, emitter.binary('add', emitter.binary('umulh', left[0], right[0]), crossed)];
}

export function signOf(emitter: Emitter, word: Value): Value {
  return emitter.immediate('sar', word, BITS - 1);
}

export function choose(emitter: Emitter, condition: Value, yes: Halves, no: Halves): Halves {
  return [emitter.select(condition, yes[0], no[0]), emitter.select(condition, yes[1], no[1])];
}

/** `count` is a word. */
export function shift(
  emitter: Emitter,
  op: 'shl' | 'shr' | 'sar',
  [low, high]: Halves,
  count: Value,
): Halves {
  const within = emitter.immediate('and', count, BITS - 1);
  const isFar = emitter.immediate('and', count, BITS);
  // The bits that cross move in two steps, since a shift by the whole width is undefined.
  const crossing = (direction: 'shl' | 'shr', word: Value): Value =>
    emitter.binary(
      direction,
      emitter.immediate(direction, word, 1),
      emitter.immediate('xor', within, BITS - 1),
    );
  const zero = emitter.constant(WORD, 0);
  if (op === 'shl') {
    const moved = emitter.binary('shl', low, within);
    const joined = emitter.binary('or', emitter.binary('shl', high, within), crossing('shr', low));
    return choose(emitter, isFar, [zero, moved], [moved, joined]);
  }
  const moved = emitter.binary(op, high, within);
  const joined = emitter.binary('or', emitter.binary('shr', low, within), crossing('shl', high));
  return choose(
    emitter,
    isFar,
    [moved, op === 'sar' ? signOf(emitter, high) : zero],
    [joined, moved],
  );
}

export function compare(
  emitter: Emitter,
  op: IntegerComparison,
  left: Halves,
  right: Halves,
): Value {
  if (op === 'eq' || op === 'ne') {
    const [low, high] = [0, 1].map((half) => emitter.binary('xor', left[half], right[half]));
    return emitter.compare(op, emitter.binary('or', low, high), emitter.constant(WORD, 0));
  }
  return emitter.select(
    emitter.compare('eq', left[1], right[1]),
    emitter.compare(`u${op.slice(1)}` as IntegerComparison, left[0], right[0]),
    emitter.compare(op, left[1], right[1]),
  );
}

/** `clz`, `ctz` or `popcount`, as a word. */
export function countBits(emitter: Emitter, op: Opcode, [low, high]: Halves): Value {
  if (op !== 'clz' && op !== 'ctz') {
    return emitter.binary('add', emitter.unary('popcount', low), emitter.unary('popcount', high));
  }
  const [first, second] = op === 'clz' ? [high, low] : [low, high];
  const further = emitter.immediate('add', emitter.unary(op, second), BITS);
  return emitter.select(first, emitter.unary(op, first), further);
}
