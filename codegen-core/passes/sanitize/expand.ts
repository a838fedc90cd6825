/** Turns checks into code: tests of shadow memory, or calls of the runtime. */
import type { Block, IrFunction } from '../../ir/function.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import { rewrite, type Rewriter } from '../../ir/rewrite.js';
import { isCheck } from '../../ir/traits.js';
import { callProcedure } from '../lowering/library-call.js';
import type { PassContext } from '../pass.js';
import { checkedSize, instructionsWhere } from './checks.js';
import type { Sanitizer } from './sanitizer.js';
import { GRANULE, shadowOf } from './shadow.js';

/** No red zone is shorter, so none fits between two probes at this distance. */
const PROBE_DISTANCE = 16;
/** The runtime checks larger blocks. */
const MAXIMUM_PROBED_SIZE = 64;

/** Bytes of an access that lie in one granule. */
interface Probe {
  readonly offset: number;
  readonly width: number;
}

/** Whether the runtime has entries for just this size. They take the access to be aligned. */
function isNatural(check: Instruction): boolean {
  const size = checkedSize(check) ?? 0;
  return [1, 2, 4, 8, 16].includes(size) && check.index >= size;
}

function probesOf(size: number, alignment: number): Probe[] {
  if (size <= Math.min(alignment, GRANULE)) return [{ offset: 0, width: size }];
  const width = Math.min(alignment, size & -size, GRANULE);
  const probes: Probe[] = [];
  for (let offset = 0; offset < size - width; offset += PROBE_DISTANCE)
    probes.push({ offset, width });
  return [...probes, { offset: size - width, width }];
}

/** Calls `<prefix>load4` or the like, or else `<prefix>load<anySize>`, which takes the size. */
function callRuntime(
  rewriter: Rewriter,
  check: Instruction,
  { recovers }: Sanitizer,
  [prefix, anySize]: readonly [string, string],
): void {
  const kind = check.op === 'checkRead' ? 'load' : 'store';
  const size = isNatural(check) ? checkedSize(check) : undefined;
  const name = `${prefix}${kind}${size ?? anySize}${recovers ? '_noabort' : ''}`;
  callProcedure(rewriter, name, check.operands.slice(0, size ? 1 : 2));
}

/** Ends the current block with a test that rarely holds. */
function branchRarely(rewriter: Rewriter, condition: Value, rare: Block, usual: Block): void {
  rewriter.terminate('branch', [condition], [rare, usual], false);
}

function testShadow(rewriter: Rewriter, check: Instruction, sanitizer: Sanitizer): void {
  const owner = rewriter.function;
  const [address] = check.operands;
  const report = owner.newBlock();
  let next = rewriter.block;
  for (const { offset, width } of probesOf(checkedSize(check)!, check.index)) {
    if (next !== rewriter.block) rewriter.enter(next);
    next = owner.newBlock();
    const shadow = shadowOf(rewriter, sanitizer, address, offset);
    const state = rewriter.load('i8', shadow, { signed: true });
    const partial = width === GRANULE ? report : owner.newBlock();
    branchRarely(
      rewriter,
      rewriter.compare('ne', state, rewriter.constant('i32', 0)),
      partial,
      next,
    );
    if (partial === report) continue;
    rewriter.enter(partial);
    const start = rewriter.immediate('and', rewriter.offset(address, offset), GRANULE - 1);
    const last = rewriter.offset(rewriter.resize(start, 'i32', false), width - 1);
    branchRarely(rewriter, rewriter.compare('sge', last, state), report, next);
  }
  rewriter.enter(report);
  callRuntime(rewriter, check, sanitizer, ['__asan_report_', '_n']);
  if (sanitizer.recovers) rewriter.terminate('jump', [], [next]);
  else rewriter.terminate('unreachable', [], []);
  rewriter.enter(next);
}

export function expandChecks(owner: IrFunction, context: PassContext): boolean {
  const sanitizer = context.sanitizer!;
  const threshold = context.parameters['asan-instrumentation-with-call-threshold'];
  const isInline =
    sanitizer.kind === 'address' && instructionsWhere(owner, isCheck).length < threshold;
  const prefix = sanitizer.kind === 'address' ? '__asan_' : '__hwasan_';
  return rewrite(owner, (check, rewriter) => {
    if (!isCheck(check)) return undefined;
    const size = checkedSize(check) ?? Infinity;
    if (isInline && size <= MAXIMUM_PROBED_SIZE) testShadow(rewriter, check, sanitizer);
    else callRuntime(rewriter, check, sanitizer, [prefix, 'N']);
    return 'drop';
  });
}
