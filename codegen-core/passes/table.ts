/** Every pass over the IR, in the order in which they run. */
import { removeUnreachableBlocks } from '../ir/graph.js';
import { inlineForcedCalls, inlineSmallCalls } from './calls/inline.js';
import { eliminateTailRecursion, makeTailCalls } from './calls/tail-calls.js';
import { lowerCalls } from './lowering/calls.js';
import { splitMisalignedAccesses } from './lowering/memory.js';
import { lowerMemoryArguments } from './lowering/memory-arguments.js';
import { expandOperations } from './lowering/operations.js';
import { splitWideValues } from './lowering/split-wide.js';
import { realignSlots } from './lowering/stack.js';
import { lowerSwitches } from './lowering/switch.js';
import { callForWideOperations } from './lowering/wide-calls.js';
import type { Pass } from './pass.js';
import { removeDeadCode } from './scalar/dead-code.js';
import { removeDeadStores } from './scalar/dead-stores.js';
import { propagateConstants } from './scalar/propagate-constants.js';
import { replaceScalars } from './scalar/replace-scalars.js';
import { simplifyGraph } from './scalar/simplify-graph.js';
import { simplify } from './simplify/simplify.js';

const scalars: Pass = { name: 'replace-scalars', from: 0, run: replaceScalars };
const algebra: Pass = { name: 'simplify', from: 1, run: simplify };
const graph: Pass = { name: 'simplify-graph', from: 1, run: simplifyGraph };
const deadCode: Pass = { name: 'dead-code', from: 1, flag: 'tree-dce', run: removeDeadCode };
const deadStores: Pass = { name: 'dead-stores', from: 1, flag: 'tree-dse', run: removeDeadStores };

/** These run on each function before its callers, which may then inline the result. */
export const OPTIMIZATION: readonly Pass[] = [
  { name: 'unreachable', from: 0, run: removeUnreachableBlocks },
  { name: 'always-inline', from: 0, run: inlineForcedCalls },
  scalars,
  graph,
  algebra,
  { name: 'inline', from: 1, run: inlineSmallCalls },
  scalars,
  { name: 'propagate-constants', from: 1, flag: 'tree-ccp', run: propagateConstants },
  graph,
  algebra,
  deadCode,
  graph,
  { name: 'tail-recursion', from: 2, flag: 'optimize-sibling-calls', run: eliminateTailRecursion },
  deadStores,
];

/** These leave only what the target has patterns for. */
export const LOWERING: readonly Pass[] = [
  { name: 'tail-calls', from: 2, flag: 'optimize-sibling-calls', run: makeTailCalls },
  { name: 'lower-switches', from: 0, run: lowerSwitches },
  { name: 'memory-arguments', from: 0, run: lowerMemoryArguments },
  { name: 'wide-calls', from: 0, run: callForWideOperations },
  scalars,
  { name: 'split-wide', from: 0, run: splitWideValues },
  { name: 'expand-operations', from: 0, run: expandOperations },
  { name: 'lower-calls', from: 0, run: lowerCalls },
  scalars,
  { name: 'split-misaligned', from: 0, run: splitMisalignedAccesses },
  { name: 'realign-slots', from: 0, run: realignSlots },
  algebra,
  graph,
  deadCode,
];
