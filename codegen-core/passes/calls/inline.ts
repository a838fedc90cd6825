import type { Block, IrFunction } from '../../ir/function.js';
import { removeUnreachableBlocks, someInstruction } from '../../ir/graph.js';
import type { Instruction, Slot, Value } from '../../ir/instruction.js';
import type { LoopForest } from '../../ir/loops.js';
import type { DataObject, IrModule } from '../../ir/module.js';
import { type Replacement, rewrite, type Rewriter } from '../../ir/rewrite.js';
import { isConstant } from '../../ir/traits.js';
import type { PassedType, SourceLocation } from '../../ir/types.js';
import { sizeOfBlocks } from '../analysis/size.js';
import { isAggregate } from '../lowering/memory-arguments.js';
import type { PassContext } from '../pass.js';

/** What a constant argument is expected to save in the inlined body. */
const CONSTANT_BONUS = 2;

export function isAlike(first: PassedType | undefined, second: PassedType | undefined): boolean {
  if (!first || !second) return first === second;
  if (isAggregate(first) || isAggregate(second)) {
    return isAggregate(first) && isAggregate(second) && first.size === second.size;
  }
  const isNarrow = first.type === 'i8' || first.type === 'i16';
  return first.type === second.type && (!isNarrow || first.signed === second.signed);
}

/** Without a prototype, a call need not pass what the function takes. */
export function callFits({ site: { signature } }: Instruction, callee: IrFunction): boolean {
  const { parameters, result } = callee.signature;
  return (
    isAlike(signature.result, result) &&
    parameters.every((type, index) => isAlike(type, signature.parameters.at(index)))
  );
}

/** Whether the instruction means something else in another function's frame. */
function needsOwnFrame(instruction: Instruction, isForced: boolean): boolean {
  const { op } = instruction;
  if (op === 'vaStart' || (op === 'call' && instruction.site.returnsTwice)) return true;
  return !isForced && (op === 'alloca' || op === 'frameAddress' || op === 'returnAddress');
}

/** Labels that only serve as values can be made anew for each copy. */
function hasFixedLabels({ labels, blocks }: IrFunction, { module }: PassContext): boolean {
  if (labels.length === 0) return false;
  const mentions = ({ relocations }: DataObject): boolean =>
    relocations.some(({ symbol }) => labels.includes(symbol));
  return (
    blocks.some(({ addressLabel }) => addressLabel) || [...module.data.values()].some(mentions)
  );
}

/** Copies a function's body to where a rewriter stands. */
class BodyCopy {
  private readonly rewriter: Rewriter;
  private readonly call: Instruction;
  private readonly callee: IrFunction;
  private readonly values: (Value | undefined)[];
  private readonly labels = new Map<string, string>();
  private readonly slots = new Map<Slot, Slot>();
  private readonly locations = new Map<SourceLocation, SourceLocation>();

  constructor(rewriter: Rewriter, call: Instruction, callee: IrFunction) {
    this.rewriter = rewriter;
    this.call = call;
    this.callee = callee;
    this.values = new Array<undefined>(callee.valueCount).fill(undefined);
  }

  run(module: IrModule): Replacement {
    const { rewriter, call, callee } = this;
    const owner = rewriter.function;
    const blocks = new Map(callee.blocks.map((block) => [block, owner.newBlock()]));
    const copyOf = (block: Block): Block => blocks.get(block)!;
    const after = owner.newBlock();
    const results: Value[] = [];
    for (const label of callee.labels) this.labels.set(label, module.newLabel(owner));
    this.passArguments();
    rewriter.terminate('jump', [], [copyOf(callee.entry)]);
    for (const [block, copy] of blocks) {
      if (block !== callee.entry) copy.predecessors = block.predecessors.map(copyOf);
      copy.successors = block.successors.map(copyOf);
      rewriter.enter(copy);
      for (const instruction of block.instructions) {
        if (instruction.op === 'return') results.push(this.return(instruction, after));
        else if (instruction.op !== 'parameter') this.copy(instruction);
      }
    }
    rewriter.enter(after);
    rewriter.location = call.location;
    if (call.type === 'void') return 'drop';
    if (results.length > 1) return rewriter.emit('phi', call.type, results);
    return results.at(0) ?? owner.undefinedValue(call.type);
  }

  private passArguments(): void {
    const { rewriter, callee } = this;
    for (const { op, id, index } of callee.entry.instructions) {
      if (op !== 'parameter') continue;
      const type = callee.signature.parameters[index];
      const given = this.call.operands[index + 1];
      this.values[id] = isAggregate(type) ? rewriter.slot(type.size, type.alignment) : given;
      if (isAggregate(type)) rewriter.copyMemory(this.values[id], given, type.size, type.alignment);
    }
  }

  private return({ operands, location }: Instruction, after: Block): Value {
    const { rewriter, call } = this;
    const { result } = this.callee.signature;
    const value = operands.length > 0 ? this.translate(operands[0]) : undefined;
    rewriter.location = location && this.relocate(location);
    if (value && isAggregate(result)) {
      rewriter.copyMemory(call.operands.at(-1)!, value, result.size, result.alignment);
    }
    rewriter.terminate('jump', [], [after]);
    return value ?? rewriter.function.undefinedValue(call.type);
  }

  private copy(original: Instruction): void {
    const copy = this.translate(original);
    copy.operands = original.operands.map((operand) => this.translate(operand));
    copy.location &&= this.relocate(copy.location);
    this.rewriter.keep(copy);
  }

  /** Adds this call to the chain of those that the place was inlined through, for backtraces. */
  private relocate(location: SourceLocation): SourceLocation {
    const known = this.call.location ? this.locations.get(location) : location;
    if (known) return known;
    const { file, line, column, inlined: inner } = location;
    const inlined = inner
      ? { callee: inner.callee, call: this.relocate(inner.call) }
      : { callee: this.callee.name, call: this.call.location! };
    const moved = { file, line, column, inlined };
    this.locations.set(location, moved);
    return moved;
  }

  /** An instruction is made when it is first mentioned, and gets its operands in its turn. */
  private translate(value: Value): Value {
    return (this.values[value.id] ??= this.create(value));
  }

  private create(value: Value): Value {
    const owner = this.rewriter.function;
    if (value.op === 'const') return owner.constant(value.type, value.value);
    if (value.op === 'undefined') return owner.undefinedValue(value.type);
    if (value.op === 'address') {
      return owner.symbolAddress(this.labels.get(value.symbol) ?? value.symbol, value.value);
    }
    if (value.op !== 'slot') return owner.copyInstruction(value, []);
    if (!this.slots.has(value.slot)) this.slots.set(value.slot, owner.copySlot(value.slot));
    return owner.slotAddress(this.slots.get(value.slot)!, value.value);
  }
}

export function calleeOf(
  call: Instruction,
  { module }: Pick<PassContext, 'module'>,
): IrFunction | undefined {
  if (call.op !== 'call') return undefined;
  const [{ op, symbol, value }] = call.operands;
  return op === 'address' && value === 0n ? module.functions.get(symbol) : undefined;
}

function inlineWhere(
  owner: IrFunction,
  context: PassContext,
  isWanted: (call: Instruction, callee: IrFunction) => boolean,
): boolean {
  const chosen = new Map<Instruction, IrFunction>();
  for (const { instructions } of owner.blocks) {
    for (const call of instructions) {
      const callee = calleeOf(call, context);
      if (!callee || callee === owner || !callFits(call, callee)) continue;
      const isForced = callee.attributes.inline === 'always';
      if (hasFixedLabels(callee, context) || !isWanted(call, callee)) continue;
      if (!someInstruction(callee, (inner) => needsOwnFrame(inner, isForced)))
        chosen.set(call, callee);
    }
  }
  if (chosen.size === 0) return false;
  rewrite(owner, (call, rewriter) =>
    chosen.has(call)
      ? new BodyCopy(rewriter, call, chosen.get(call)!).run(context.module)
      : undefined,
  );
  removeUnreachableBlocks(owner);
  return true;
}

export function inlineForcedCalls(owner: IrFunction, context: PassContext): boolean {
  return inlineWhere(owner, context, (_, { attributes }) => attributes.inline === 'always');
}

/**
 * Inlines by the callee's size and the place of the call alone. Counting a function's callers, as
 * gcc does, would let an edit to one function change the code of another.
 */
export function inlineSmallCalls(owner: IrFunction, context: PassContext): boolean {
  const { parameters } = context;
  let forest: LoopForest<Block> | undefined;
  let room: number | undefined;
  return inlineWhere(owner, context, (call, callee) => {
    const { name, attributes, blocks } = callee;
    const { inline, inlineOnly } = attributes;
    if (inline === 'never' || !(inlineOnly || context.isFinal(name))) return false;
    if (inline !== 'always' && attributes.isSanitized !== owner.attributes.isSanitized)
      return false;
    const isCold = call.block!.terminator.op === 'unreachable';
    const isInLoop = (forest ??= owner.forest()).depthOf(call.block!) > 0;
    const allowance = Math.max(
      parameters['max-inline-insns-auto'],
      inline ? parameters['max-inline-insns-single'] : 0,
      isInLoop ? parameters['max-inline-insns-loop'] : 0,
    );
    room ??= parameters['large-function-insns'] - sizeOfBlocks(owner.blocks);
    const limit =
      inline === 'always' ? Infinity : isCold ? 0 : Math.min(allowance, Math.max(room, 0));
    const constants = call.operands.slice(1).filter(isConstant).length;
    const saved = call.operands.length + 1 + (context.prefersSize ? 0 : constants * CONSTANT_BONUS);
    const growth = sizeOfBlocks(blocks, limit + saved) - saved;
    // The caller's frame would grow for all of its run, and at every depth of a recursion.
    const isLarge = ({ op, slot }: Value): boolean =>
      op === 'slot' && slot.size > parameters['large-stack-frame'];
    if (growth > limit) return false;
    if (inline !== 'always' && someInstruction(callee, ({ operands }) => operands.some(isLarge)))
      return false;
    room -= growth;
    return true;
  });
}
