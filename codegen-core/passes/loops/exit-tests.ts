import type { Emitter } from '../../ir/emitter.js';
import type { Block, IrFunction } from '../../ir/function.js';
import { countUses } from '../../ir/graph.js';
import type { Value } from '../../ir/instruction.js';
import { type LoopForest, mayHaveLoops } from '../../ir/loops.js';
import { loopsWithPreheaders } from '../../ir/preheaders.js';
import { Inserter } from '../../ir/rewrite.js';
import { Conditions } from '../analysis/conditions.js';
import { type CountedLoop, countedLoops, type ExitTest } from './counters.js';

/** With steps below this, a count of 32 bits cannot carry a 64-bit counter all the way round. */
const MAXIMUM_STEP = 2n ** 31n;

/** Emits the distance that the tested counter covers, a word. Nothing if that is not certain. */
function planDistance(
  { counter, tested, op, bound }: ExitTest,
  isKnown: (op: ExitTest['op'], left: Value, right: Value) => boolean,
): ((emitter: Emitter) => Value) | undefined {
  const { start, step, next, phi } = counter;
  const isUnit = step === 1n || step === -1n;
  const [lower, upper] = step > 0n ? [start, bound] : [bound, start];
  const exactly =
    (signed: boolean, extra: bigint) =>
    (emitter: Emitter): Value => {
      const widen = (value: Value): Value =>
        emitter.resize(value, emitter.function.addressType, signed);
      return emitter.offset(emitter.binary('sub', widen(upper), widen(lower)), extra);
    };
  if (op === 'ne') {
    const extra = tested === phi ? (step > 0n ? step : -step) : 0n;
    if (next.noWrap || (phi.type === 'i64' && isUnit)) return exactly(true, extra);
    if (!isUnit) return undefined;
    // A count of zero in 32 bits is 2 ** 32 iterations.
    const slack = tested === phi || isKnown('ne', start, bound) ? 0n : 1n;
    return (emitter) => {
      const narrow = emitter.offset(emitter.binary('sub', upper, lower), -slack);
      return emitter.offset(
        emitter.resize(narrow, emitter.function.addressType, false),
        slack + extra,
      );
    };
  }
  const goesToBound = op[1] === (step > 0n ? 'l' : 'g');
  if (op === 'eq' || tested !== next || !isUnit || !goesToBound || !isKnown(op, start, bound))
    return undefined;
  if (op.endsWith('t')) return exactly(op[0] === 's', 0n);
  const cannotWrap = op[0] === 's' ? next.noWrap : bound.op === 'const' && bound.value > 0n;
  return cannotWrap ? exactly(op[0] === 's', 1n) : undefined;
}

/** Whether the latch is the only way out, so that a loop that ends has run for its whole count. */
function runsToItsEnd({ loop, latch }: CountedLoop, forest: LoopForest<Block>): boolean {
  return loop.blocks.every(
    (block) =>
      (block === latch || block.successors.every((next) => forest.contains(loop, next))) &&
      block.instructions.every(({ op }) => op !== 'call'),
  );
}

/** Where a counter does nothing but end its loop, lets another counter of the loop do that. */
export function replaceExitTests(owner: IrFunction): boolean {
  if (!mayHaveLoops(owner)) return false;
  const forest = loopsWithPreheaders(owner);
  const conditions = new Conditions(owner, forest.dominators);
  let useCounts: Int32Array | undefined;
  let changed = false;
  for (const counted of countedLoops(owner, forest)) {
    const { test, counters, preheader, latch, loop } = counted;
    if (!test || counters.length < 2 || test.counter.step === 0n) continue;
    const { phi, next, step } = test.counter;
    useCounts ??= countUses(owner);
    if (useCounts[phi.id] + useCounts[next.id] !== 3) continue;
    const cannotLap = (other: bigint): boolean =>
      other % 2n !== 0n ||
      (phi.type === 'i32' && other < MAXIMUM_STEP && other > -MAXIMUM_STEP) ||
      runsToItsEnd(counted, forest);
    const heir = counters.find(
      (other) =>
        other.phi !== phi &&
        other.phi.type === owner.addressType &&
        other.step !== 0n &&
        other.step % step === 0n &&
        cannotLap(other.step),
    );
    const distance = planDistance(
      test,
      (op, left, right) => conditions.decide({ op, left, right }, preheader) === true,
    );
    if (!heir || !distance) continue;
    const before = new Inserter(owner, preheader, latch.terminator.location);
    const span = before.immediate('mul', distance(before), heir.step / (step > 0n ? step : -step));
    const end = before.binary('add', heir.start, span);
    const op = latch.successors[0] === loop.header ? 'ne' : 'eq';
    latch.terminator.operands[0] = new Inserter(owner, latch).compare(op, heir.next, end);
    changed = true;
  }
  return changed;
}
