import { Emitter } from '../../ir/emitter.js';
import type { Block, IrFunction } from '../../ir/function.js';
import {
  addPredecessor,
  incomingValues,
  phisOf,
  removePredecessor,
  removeUnreachableBlocks,
  someInstruction,
} from '../../ir/graph.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import { Aliases } from '../analysis/aliases.js';
import { isAggregate } from '../lowering/memory-arguments.js';
import type { PassContext } from '../pass.js';
import { calleeOf, callFits, isAlike } from './inline.js';

/** What the function returns once the block is done, if nothing else happens on the way. */
function returnedAfter(block: Block): readonly Value[] | undefined {
  const { terminator, successors } = block;
  if (terminator.op !== 'jump') return terminator.op === 'return' ? terminator.operands : undefined;
  const [next] = successors;
  const phis = phisOf(next);
  if (next.instructions[phis.length].op !== 'return') return undefined;
  const values = incomingValues(next, block);
  return next.terminator.operands.map((value) => values[phis.indexOf(value)] ?? value);
}

/** The calls after which the function only returns their result, and needs its frame no more. */
function findTailCalls(owner: IrFunction, { module }: PassContext): Instruction[] {
  const calls = owner.blocks.flatMap((block) => {
    const call = block.instructions.at(-2);
    if (call?.op !== 'call') return [];
    const { parameters, result } = call.site.signature;
    const returned = returnedAfter(block);
    if (!returned || isAggregate(result) || parameters.some(isAggregate)) return [];
    const passesResult = returned[0] === call && isAlike(result, owner.signature.result);
    return returned.length === 0 || passesResult ? [call] : [];
  });
  if (calls.length === 0) return calls;
  const { parameters, result } = owner.signature;
  const exposesFrame = ({ op, site }: Instruction): boolean =>
    op === 'alloca' ||
    op === 'vaStart' ||
    op === 'frameAddress' ||
    (op === 'call' && !!site.returnsTwice);
  if (isAggregate(result) || parameters.some(isAggregate) || someInstruction(owner, exposesFrame))
    return [];
  return new Aliases(owner, module).capturesAnySlot ? [] : calls;
}

/** Takes the call and what follows it off its block. */
function cutOff({ block }: Instruction): Block {
  for (const successor of block!.successors) removePredecessor(successor, block!);
  block!.successors = [];
  block!.instructions.length -= 2;
  return block!;
}

/** Turns a function's tail calls to itself into a loop. */
export function eliminateTailRecursion(owner: IrFunction, context: PassContext): boolean {
  const isRecursive = (call: Instruction): boolean =>
    calleeOf(call, context) === owner && callFits(call, owner);
  if (!context.isFinal(owner.name) || !someInstruction(owner, isRecursive)) return false;
  const calls = findTailCalls(owner, context).filter(isRecursive);
  if (calls.length === 0) return false;

  // The old entry becomes the loop's header, and its parameters become the phis.
  const header = owner.entry;
  const emitter = new Emitter(owner, owner.newBlock());
  const phis = header.instructions.filter(({ op }) => op === 'parameter');
  const indices = phis.map(({ index }) => index);
  header.instructions = [...phis, ...header.instructions.filter(({ op }) => op !== 'parameter')];
  for (const phi of phis) phi.become('phi', [emitter.emit('parameter', phi.type, [], phi.index)]);
  emitter.terminate('jump', [], [header]);
  owner.blocks.unshift(emitter.block);
  for (const call of calls) {
    emitter.block = cutOff(call);
    emitter.location = call.location;
    emitter.emit('jump', 'void', []);
    emitter.block.successors = [header];
    addPredecessor(
      header,
      emitter.block,
      indices.map((index) => call.operands[index + 1]),
    );
  }
  removeUnreachableBlocks(owner);
  return true;
}

/** Jumps to the functions that are called last, if their arguments all go in registers. */
export function makeTailCalls(owner: IrFunction, context: PassContext): boolean {
  const { convention } = context.target;
  if (convention.endCall) return false;
  const calls = findTailCalls(owner, context).filter(
    ({ site }) => convention.layOut(site.signature).stackSize === 0,
  );
  for (const call of calls) {
    cutOff(call).instructions.push(call);
    call.op = 'tailCall';
    call.type = 'void';
  }
  if (calls.length > 0) removeUnreachableBlocks(owner);
  return calls.length > 0;
}
