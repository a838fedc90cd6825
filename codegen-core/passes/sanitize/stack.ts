/** What both sanitizers do to a frame: which variables they guard, and at which instructions. */
import type { Emitter } from '../../ir/emitter.js';
import type { Block, IrFunction } from '../../ir/function.js';
import { callsReturnsTwice, phisOf, reversePostorder, someInstruction } from '../../ir/graph.js';
import type { Instruction, Slot, Value } from '../../ir/instruction.js';
import { Inserter, type Replacement, Rewriter } from '../../ir/rewrite.js';
import { isCheck, isScopeMark } from '../../ir/traits.js';
import { Aliases, extentAt } from '../analysis/aliases.js';
import { callProcedure } from '../lowering/library-call.js';
import type { PassContext } from '../pass.js';
import { checkedSlots, instructionsWhere, removeAll } from './checks.js';
import { visitWithLifetimes } from './lifetimes.js';
import type { StackProtection } from './protection.js';
import { RedZoneFrame } from './red-zone-frame.js';
import { TaggedFrame } from './tagged-frame.js';

/** Those that a check may concern, here or wherever their address goes. */
function variablesAtRisk(owner: IrFunction, { module }: PassContext): Set<Slot> {
  const aliases = new Aliases(owner, module);
  const variables = checkedSlots(owner);
  for (const { instructions } of owner.blocks) {
    for (const address of instructions.flatMap(({ operands }) => operands)) {
      const isDeclared = address.op === 'slot' && address.slot.line !== undefined;
      if (isDeclared && !aliases.isPrivate(extentAt(address, 0))) variables.add(address.slot);
    }
  }
  return variables;
}

/** The marks after which nothing looks at shadow memory until the function returns. */
function unobservedMarks(owner: IrFunction): Set<Instruction> {
  const marks = new Set<Instruction>();
  const quiet = new Set<Block>();
  for (const block of reversePostorder(owner).reverse()) {
    if (!block.successors.every((successor) => quiet.has(successor))) continue;
    const last = block.instructions.findLastIndex((user) => user.op === 'call' || isCheck(user));
    if (last < 0) quiet.add(block);
    // The runtime checks a copy that becomes `memcpy`, so a scope must still be entered.
    for (const mark of block.instructions.slice(last + 1))
      if (mark.op === 'leaveScope') marks.add(mark);
  }
  return marks;
}

/** The marks that change nothing. A variable starts out accessible. */
function idleMarks(owner: IrFunction, variables: ReadonlySet<Slot>): Set<Instruction> {
  const marks = new Set<Instruction>();
  visitWithLifetimes(owner, variables, (mark, mayBeDead) => {
    if (!isScopeMark(mark)) return;
    const { slot } = mark.operands[0];
    if (!variables.has(slot) || (mark.op === 'enterScope' && !mayBeDead(slot))) marks.add(mark);
  });
  return marks;
}

class StackRewriter extends Rewriter {
  private readonly context: PassContext;
  private readonly variables: ReadonlySet<Slot>;
  private readonly hasAllocas: boolean;
  /** The calls that never return, whose callers' red zones would stay behind on the stack. */
  private readonly lastCalls = new Set<Instruction>();
  private protection: StackProtection | undefined;
  /** `stackTop` before any `alloca`. */
  private firstTop: Value | undefined;

  constructor(owner: IrFunction, context: PassContext, variables: ReadonlySet<Slot>) {
    super(owner);
    const { kind, protectsAllocas } = context.sanitizer!;
    this.context = context;
    this.variables = variables;
    this.hasAllocas = protectsAllocas && someInstruction(owner, ({ op }) => op === 'alloca');
    for (const { instructions, terminator } of kind === 'address' ? owner.blocks : []) {
      const call = instructions.at(-2);
      if (call?.op === 'call' && terminator.op === 'unreachable') this.lastCalls.add(call);
    }
  }

  protect(): void {
    const owner = this.function;
    const frame = this.context.sanitizer!.kind === 'address' ? RedZoneFrame : TaggedFrame;
    const variables = [...this.variables].sort((left, right) => left.id - right.id);
    const scoped = new Set(instructionsWhere(owner, isScopeMark).map((m) => m.operands[0].slot));
    const returnsTwice = callsReturnsTwice(owner);
    const first = owner.entry.instructions.find(({ op }) => op !== 'parameter');
    this.run((instruction) => {
      if (instruction === first && (variables.length > 0 || this.hasAllocas)) {
        this.location = owner.attributes.location;
        if (this.hasAllocas) this.firstTop = this.emit('stackTop', owner.addressType, []);
        this.protection = new frame(this, this.context, { variables, scoped, returnsTwice });
        this.location = instruction.location;
      }
      if (this.lastCalls.has(instruction)) callProcedure(this, '__asan_handle_no_return', []);
      return this.protection && this.visit(instruction, this.protection);
    });
    for (const block of owner.blocks) {
      for (const phi of phisOf(block)) {
        phi.operands = phi.operands.map((value, index) =>
          this.moved(value, new Inserter(owner, block.predecessors[index])),
        );
      }
    }
  }

  private visit(instruction: Instruction, protection: StackProtection): Replacement {
    const { op, operands } = instruction;
    if (op === 'phi') return undefined;
    if (op === 'enterScope' || op === 'leaveScope') {
      protection[op](this, operands[0].slot);
      return 'drop';
    }
    instruction.operands = operands.map((value) => this.moved(value, this));
    if (op === 'return' || op === 'tailCall') {
      if (this.firstTop) protection.release(this, this.stackTop(), this.firstTop);
      protection.leaveFrame(this);
    } else if (op === 'stackRestore' && this.hasAllocas) {
      // Outgoing arguments lie between the stack pointer and the top, and move with both.
      const top = this.stackTop();
      const size = this.binary('sub', operands[0], this.emit('stackSave', top.type, []));
      protection.release(this, top, this.binary('add', top, size));
    } else if (op === 'alloca' && this.hasAllocas) {
      return protection.allocate(this, instruction.operands[0], instruction.index);
    }
    return undefined;
  }

  private stackTop(): Value {
    return this.emit('stackTop', this.function.addressType, []);
  }

  private moved(value: Value, emitter: Emitter): Value {
    if (value.op !== 'slot' || !this.variables.has(value.slot)) return value;
    return this.protection!.addressOf(emitter, value.slot, value.value);
  }
}

export function protectStack(owner: IrFunction, context: PassContext): boolean {
  if (!owner.attributes.isSanitized) return false;
  const { protectsStack } = context.sanitizer!;
  const variables = protectsStack ? variablesAtRisk(owner, context) : new Set<Slot>();
  removeAll(owner, unobservedMarks(owner));
  removeAll(owner, idleMarks(owner, variables));
  new StackRewriter(owner, context, variables).protect();
  return true;
}
