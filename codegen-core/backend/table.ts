/** Every pass over machine code, in the order in which they run. */
import type { PassContext, Step } from '../passes/pass.js';
import { allocateRegisters } from './allocation/allocate.js';
import { AllocationChecker } from './allocation/checker.js';
import { layOutBlocks } from './layout.js';
import type { MachineFunction } from './machine.js';
import { mergeTails } from './merge-tails.js';
import { insertPrologueAndEpilogues } from './prologue.js';
import { selectInstructions } from './selection/select.js';
import { shareConstants } from './share-constants.js';
import { shrinkWrap } from './shrink-wrap.js';
import { removeErased, skipEmptyBlocks } from './tidy.js';

interface MachinePass extends Step {
  readonly run: (code: MachineFunction, context: PassContext) => void;
}

function allocate(code: MachineFunction, { verifies }: PassContext): void {
  const checker = verifies ? new AllocationChecker(code) : undefined;
  allocateRegisters(code);
  checker?.check();
  removeErased(code);
  code.vectors?.configureMoves();
}

const tidy: MachinePass = { name: 'skip-empty-blocks', from: 0, run: skipEmptyBlocks };

export const MACHINE_PASSES: readonly MachinePass[] = [
  { name: 'select', from: 0, run: selectInstructions },
  { name: 'configure-vectors', from: 0, run: ({ vectors }) => vectors?.configure() },
  { name: 'share-constants', from: 1, run: shareConstants },
  { name: 'allocate', from: 0, run: allocate },
  tidy,
  { name: 'shrink-wrap', from: 1, growsCode: true, run: shrinkWrap },
  { name: 'prologue', from: 0, run: insertPrologueAndEpilogues },
  { name: 'merge-tails', from: 2, flag: 'crossjumping', run: mergeTails },
  tidy,
  { name: 'reorder-blocks', from: 1, run: layOutBlocks },
];
