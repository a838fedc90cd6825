import type { Block, IrFunction } from '../../ir/function.js';
import { incomingValues, keepOnlySuccessor } from '../../ir/graph.js';
import { Inserter } from '../../ir/rewrite.js';
import { bitsOf } from '../../ir/types.js';
import { comparisonOf, type Interval, intervalOf } from '../analysis/conditions.js';

/** What two intervals have in common, if that is one interval and not empty. */
function intersect(first: Interval, second: Interval, bits: number): Interval | undefined {
  const parts = [
    [first, second],
    [second, first],
  ].flatMap(([outer, inner]) => {
    const room = outer.count - BigInt.asUintN(bits, inner.start - outer.start);
    return room > 0n
      ? [{ start: inner.start, count: room < inner.count ? room : inner.count }]
      : [];
  });
  return parts.length === 1 ? parts[0] : undefined;
}

/** `second` does nothing but test the value that `first` has tested, and both may leave one way. */
function merge(owner: IrFunction, first: Block, second: Block): boolean {
  const shared = first.successors.find((next) => next !== second)!;
  if (!second.successors.includes(shared)) return false;
  const [one, other] = [first, second].map(({ terminator, successors }) =>
    comparisonOf(owner, terminator.operands[0], successors[0] !== shared),
  );
  if (one.left !== other.left || one.right.op !== 'const' || other.right.op !== 'const')
    return false;
  const values = incomingValues(shared, first);
  if (incomingValues(shared, second).some((value, index) => value !== values[index])) return false;
  const { type } = one.left;
  const range = intersect(
    intervalOf(one.op, one.right),
    intervalOf(other.op, other.right),
    bitsOf(type),
  );
  if (!range) return false;
  const emitter = new Inserter(owner, second);
  const offset = emitter.offset(one.left, -range.start);
  const op = second.successors[0] === shared ? 'ugt' : 'ule';
  second.terminator.operands[0] = emitter.compare(
    op,
    offset,
    emitter.constant(type, range.count - 1n),
  );
  keepOnlySuccessor(first, second);
  return true;
}

/** Turns two tests of one value against constants, such as `c >= '0' && c <= '9'`, into one. */
export function mergeTests(owner: IrFunction): boolean {
  let changed = false;
  for (const second of owner.blocks) {
    const { instructions, predecessors, terminator } = second;
    if (instructions.length !== 2 || predecessors.length !== 1 || terminator.op !== 'branch')
      continue;
    const [test] = instructions;
    const [first] = predecessors;
    if (terminator.operands[0] !== test || first.terminator.op !== 'branch') continue;
    if (merge(owner, first, second)) changed = true;
  }
  return changed;
}
