/** Every pass over the IR, in the order in which they run. */
import { removeUnreachableBlocks } from '../ir/graph.js';
import { inlineForcedCalls, inlineSmallCalls } from './calls/inline.js';
import { eliminateTailRecursion, makeTailCalls } from './calls/tail-calls.js';
import { expandBuilds } from './fixed-vectors/builds.js';
import { replaceVectors } from './fixed-vectors/replace.js';
import { expandShuffles } from './fixed-vectors/shuffles.js';
import { replaceExitTests } from './loops/exit-tests.js';
import { hoistInvariants } from './loops/hoist.js';
import { promoteStores } from './loops/promote.js';
import { rotateLoops } from './loops/rotate.js';
import { reduceStrength } from './loops/strength.js';
import { unrollLoops, unrollScalarLoops } from './loops/unroll.js';
import { reduceByConstants } from './lowering/by-constants.js';
import { lowerCalls } from './lowering/calls.js';
import { splitMisalignedAccesses } from './lowering/memory.js';
import { lowerMemoryArguments } from './lowering/memory-arguments.js';
import { expandOperations } from './lowering/operations.js';
import { splitWideValues } from './lowering/split-wide.js';
import { realignSlots } from './lowering/stack.js';
import { lowerSwitches } from './lowering/switch.js';
import { callForWideOperations } from './lowering/wide-calls.js';
import type { Pass } from './pass.js';
import { removeCoveredChecks } from './sanitize/covered.js';
import { expandChecks } from './sanitize/expand.js';
import { insertChecks } from './sanitize/insert.js';
import { pruneChecks } from './sanitize/prune.js';
import { protectStack } from './sanitize/stack.js';
import { settleConstantTests } from './scalar/constant-tests.js';
import { convertIfs } from './scalar/convert-ifs.js';
import { removeDeadCode } from './scalar/dead-code.js';
import { removeDeadStores } from './scalar/dead-stores.js';
import { removeExtensions } from './scalar/extensions.js';
import { foldOffsets } from './scalar/fold-offsets.js';
import { mergeTests } from './scalar/merge-tests.js';
import { propagateConstants } from './scalar/propagate-constants.js';
import { rebaseAddresses } from './scalar/rebase.js';
import { replaceScalars } from './scalar/replace-scalars.js';
import { simplifyGraph } from './scalar/simplify-graph.js';
import { sinkInstructions } from './scalar/sink.js';
import { convertSwitches } from './scalar/switch-tables.js';
import { threadJumps } from './scalar/thread-jumps.js';
import { simplify } from './simplify/simplify.js';
import { expandStrings } from './strings/expand.js';
import { vectorizeLoops } from './vectorize/vectorize.js';

const scalars: Pass = { name: 'replace-scalars', from: 0, run: replaceScalars };
const vectors: Pass = { name: 'replace-vectors', from: 0, run: replaceVectors };
const algebra: Pass = { name: 'simplify', from: 1, run: simplify };
const graph: Pass = { name: 'simplify-graph', from: 1, run: simplifyGraph };
const deadCode: Pass = { name: 'dead-code', from: 1, flag: 'tree-dce', run: removeDeadCode };
const deadStores: Pass = { name: 'dead-stores', from: 1, flag: 'tree-dse', run: removeDeadStores };
const hoisting: Pass = {
  name: 'hoist-invariants',
  from: 1,
  flag: 'tree-loop-im',
  run: hoistInvariants,
};
const promotion: Pass = {
  name: 'promote-stores',
  from: 1,
  flag: 'move-loop-stores',
  run: promoteStores,
};
const unrolling: Pass = { name: 'unroll-loops', from: 2, flag: 'peel-loops', run: unrollLoops };
const pruning = sanitizing('prune-checks', pruneChecks);

function sanitizing(name: string, run: Pass['run']): Pass {
  return { name, from: 0, sanitizes: true, run };
}

function followUp(pass: Pass): Pass {
  return { ...pass, followsUp: true };
}

/** These run on each function before its callers, which may then inline the result. */
export const OPTIMIZATION: readonly Pass[] = [
  { name: 'unreachable', from: 0, run: removeUnreachableBlocks },
  sanitizing('insert-checks', insertChecks),
  { name: 'always-inline', from: 0, run: inlineForcedCalls },
  pruning,
  vectors,
  scalars,
  graph,
  { name: 'inline', from: 1, run: inlineSmallCalls },
  algebra,
  pruning,
  vectors,
  scalars,
  { name: 'propagate-constants', from: 1, flag: 'tree-ccp', run: propagateConstants },
  deadCode,
  graph,
  { name: 'tail-recursion', from: 2, flag: 'optimize-sibling-calls', run: eliminateTailRecursion },
  { name: 'thread-jumps', from: 1, run: threadJumps },
  { name: 'rotate-loops', from: 1, flag: 'tree-ch', run: rotateLoops },
  followUp(graph),
  unrolling,
  { name: 'fold-offsets', from: 1, run: foldOffsets },
  algebra,
  pruning,
  vectors,
  scalars,
  followUp(algebra),
  deadStores,
  deadCode,
  graph,
];

/** These run once nothing more is inlined, and leave only what the target has patterns for. */
export const LOWERING: readonly Pass[] = [
  { name: 'constant-tests', from: 0, run: settleConstantTests },
  followUp(algebra),
  followUp(graph),
  pruning,
  sanitizing('covered-checks', removeCoveredChecks),
  { name: 'merge-tests', from: 1, run: mergeTests },
  followUp(graph),
  { name: 'switch-tables', from: 2, flag: 'tree-switch-conversion', run: convertSwitches },
  { ...hoisting, needsVectors: true },
  { ...promotion, needsVectors: true },
  { name: 'vectorize', from: 2, growsCode: true, flag: 'tree-vectorize', run: vectorizeLoops },
  followUp(algebra),
  followUp(deadCode),
  followUp(graph),
  { ...unrolling, needsVectors: true, run: unrollScalarLoops },
  followUp(algebra),
  followUp(deadCode),
  followUp(graph),
  { name: 'convert-ifs', from: 1, flag: 'if-conversion', run: convertIfs },
  { name: 'tail-calls', from: 2, flag: 'optimize-sibling-calls', run: makeTailCalls },
  { name: 'by-constants', from: 1, growsCode: true, run: reduceByConstants },
  { name: 'expand-shuffles', from: 0, run: expandShuffles },
  hoisting,
  promotion,
  { name: 'reduce-strength', from: 1, growsCode: true, flag: 'ivopts', run: reduceStrength },
  { name: 'lower-switches', from: 0, run: lowerSwitches },
  { name: 'memory-arguments', from: 0, run: lowerMemoryArguments },
  { name: 'expand-strings', from: 2, run: expandStrings },
  sanitizing('protect-stack', protectStack),
  sanitizing('expand-checks', expandChecks),
  { name: 'wide-calls', from: 0, run: callForWideOperations },
  { name: 'split-wide', from: 0, run: splitWideValues },
  { name: 'expand-operations', from: 0, run: expandOperations },
  { name: 'lower-calls', from: 0, run: lowerCalls },
  vectors,
  scalars,
  { name: 'split-misaligned', from: 0, run: splitMisalignedAccesses },
  { name: 'realign-slots', from: 0, run: realignSlots },
  algebra,
  { name: 'extensions', from: 1, flag: 'ree', run: removeExtensions },
  deadCode,
  graph,
  { name: 'exit-tests', from: 1, flag: 'ivopts', run: replaceExitTests },
  followUp(algebra),
  followUp(deadCode),
  { name: 'expand-builds', from: 0, run: expandBuilds },
  { name: 'sink', from: 1, flag: 'tree-sink', run: sinkInstructions },
  { name: 'rebase-addresses', from: 1, run: rebaseAddresses },
];
