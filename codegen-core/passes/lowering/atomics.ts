import type { Emitter } from '../../ir/emitter.js';
import type { AtomicOperation, Instruction, Value } from '../../ir/instruction.js';
import type { Rewriter } from '../../ir/rewrite.js';
import { bitsOf, sizeOf, valueTypeOf } from '../../ir/types.js';

function apply(emitter: Emitter, operation: AtomicOperation, old: Value, operand: Value): Value {
  if (operation === 'exchange') return operand;
  if (operation === 'nand') return emitter.unary('not', emitter.binary('and', old, operand));
  return emitter.binary(operation, old, operand);
}

/**
 * An update, or a narrow compare-and-exchange, as a loop around the compare-and-exchange of the
 * word that holds the object.
 */
export function expandAtomic({ atomic, operands }: Instruction, rewriter: Rewriter): Value {
  const { type, order, operation } = atomic;
  const [address, operand, desired] = operands;
  const word = valueTypeOf(type);
  const isNarrow = word !== type;
  const place = isNarrow ? rewriter.immediate('and', address, -sizeOf(word)) : address;
  const shift = isNarrow
    ? rewriter.immediate('shl', rewriter.binary('sub', address, place), 3)
    : rewriter.constant(word, 0);
  const mask = (value: Value): Value =>
    rewriter.immediate('and', value, (1n << BigInt(bitsOf(type))) - 1n);

  const [retry, done] = [rewriter.function.newBlock(), rewriter.function.newBlock()];
  rewriter.fallInto(retry);
  const whole = rewriter.emit('atomicLoad', word, [place], { type: word, order: 'relaxed' });
  const old = mask(rewriter.binary('shr', whole, shift));
  let wanted: Value;
  if (operation) wanted = apply(rewriter, operation, old, operand);
  else {
    // A failure exchanges the old value for itself, and so has the ordering that was asked for.
    const matches = rewriter.unary('neg', rewriter.compare('eq', old, mask(operand)));
    const change = rewriter.binary('and', rewriter.binary('xor', old, desired), matches);
    wanted = rewriter.binary('xor', old, change);
  }
  const flipped = rewriter.binary('shl', mask(rewriter.binary('xor', old, wanted)), shift);
  const values = [place, whole, rewriter.binary('xor', whole, flipped)];
  const seen = rewriter.emit('compareExchange', word, values, { type: word, order });
  rewriter.terminate('branch', [rewriter.compare('ne', seen, whole)], [retry, done], false);
  rewriter.enter(done);
  return old;
}
