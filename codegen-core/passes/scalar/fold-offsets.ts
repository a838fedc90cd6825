import type { Emitter } from '../../ir/emitter.js';
import type { IrFunction } from '../../ir/function.js';
import type { Value } from '../../ir/instruction.js';
import { rewrite } from '../../ir/rewrite.js';
import { isCheck } from '../../ir/traits.js';
import { shiftCount } from '../../ir/widths.js';
import type { PassContext } from '../pass.js';

const DEPTH = 5;

/** The constant that is added within an address, however deep. `isNarrow`: under a `sext`. */
function offsetWithin(value: Value, isNarrow: boolean, depth: number): bigint {
  const { op, operands, noWrap } = value;
  if (op === 'const') return value.value;
  if (depth === 0 || (isNarrow && !noWrap)) return 0n;
  const within = (index: number): bigint => offsetWithin(operands[index], isNarrow, depth - 1);
  switch (op) {
    case 'add':
      return within(0) + within(1);
    case 'sub':
      return within(0) - within(1);
    case 'sext':
      return offsetWithin(operands[0], true, depth - 1);
    case 'shl':
      return shiftCount(value) === undefined ? 0n : within(0) << operands[1].value;
    case 'mul':
      return operands[1].op === 'const' ? within(0) * operands[1].value : 0n;
    default:
      return 0n;
  }
}

/** The same without that constant, as a word. */
function withoutOffset(value: Value, isNarrow: boolean, depth: number, emitter: Emitter): Value {
  const word = emitter.function.addressType;
  const { op, operands } = value;
  if (op === 'const') return emitter.constant(word, 0);
  if (offsetWithin(value, isNarrow, depth) === 0n) return emitter.resize(value, word, true);
  const without = (operand: Value): Value =>
    withoutOffset(operand, isNarrow || op === 'sext', depth - 1, emitter);
  const left = without(operands[0]);
  if (op === 'sext') return left;
  if (op === 'shl' || op === 'mul') return emitter.immediate(op, left, operands[1].value);
  return operands[1].op === 'const'
    ? left
    : emitter.binary(op as 'add' | 'sub', left, without(operands[1]));
}

/** Moves the constants in an address to its top, where an access takes them free: `a[i + 1]`. */
export function foldOffsets(owner: IrFunction, { target }: PassContext): boolean {
  let changed = false;
  rewrite(owner, (user, emitter) => {
    const { op, operands } = user;
    if ((op !== 'load' && op !== 'store' && !isCheck(user)) || operands[0].op !== 'add')
      return undefined;
    const [address] = operands;
    const offset = offsetWithin(address, false, DEPTH);
    const [, outer] = address.operands;
    const isAtTop = outer.op === 'const' && outer.value === offset;
    if (offset === 0n || isAtTop || !target.costs.isFreeOffset(offset)) return undefined;
    operands[0] = emitter.offset(withoutOffset(address, false, DEPTH, emitter), offset);
    changed = true;
    return undefined;
  });
  return changed;
}
