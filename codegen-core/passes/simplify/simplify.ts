import { isFixedAccess, isOperation } from '../../ir/fixed-vectors.js';
import type { Block, IrFunction } from '../../ir/function.js';
import { countUses } from '../../ir/graph.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import type { LoopForest } from '../../ir/loops.js';
import { type Replacement, Rewriter } from '../../ir/rewrite.js';
import { isCommutative, isConstant, isIntegerComparison, isPure } from '../../ir/traits.js';
import { bitsOf } from '../../ir/types.js';
import { isVector } from '../../ir/vector-types.js';
import { Aliases } from '../analysis/aliases.js';
import { type Comparison, comparisonOf, Conditions } from '../analysis/conditions.js';
import { readConstant } from '../analysis/constant-data.js';
import { evaluate } from '../analysis/evaluate.js';
import type { PassContext } from '../pass.js';
import { ARITHMETIC } from './arithmetic.js';
import { BITS, sameWithin } from './bits.js';
import { COMPARISON_RULES } from './comparisons.js';
import { CONVERSIONS } from './conversions.js';
import { KnownMemory } from './known-memory.js';
import { simplifyLibraryCall } from './library.js';
import { ValueNumbering } from './numbering.js';
import type { Algebra, Rule } from './rule.js';
import { readConstantVector, VECTOR_RULES } from './vectors.js';

const RULES: ReadonlyMap<string, Rule> = new Map(
  Object.entries({ ...ARITHMETIC, ...BITS, ...CONVERSIONS, ...COMPARISON_RULES, ...VECTOR_RULES }),
);

class Simplifier extends Rewriter implements Algebra {
  readonly context: PassContext;
  private readonly forest: LoopForest<Block>;
  private readonly conditions: Conditions;
  private readonly numbering: ValueNumbering;
  private readonly memory: KnownMemory;
  private readonly useCounts: Int32Array;
  /** The same for values made in this pass, which take over the uses of those that they replace. */
  private readonly inheritedUses = new Map<Value, number>();

  constructor(owner: IrFunction, context: PassContext) {
    super(owner);
    this.context = context;
    this.forest = owner.forest();
    this.conditions = new Conditions(owner, this.forest.dominators);
    this.numbering = new ValueNumbering(this.forest.dominators);
    this.memory = new KnownMemory(this, this.forest, new Aliases(owner, context.module));
    this.useCounts = countUses(owner);
  }

  simplifyAll(): boolean {
    return this.run((instruction) => this.visit(instruction), this.forest.dominators.preorder);
  }

  hasOneUse(value: Value): boolean {
    return (this.useCounts.at(value.id) ?? this.inheritedUses.get(value) ?? 1) === 1;
  }

  isUnused({ id }: Value): boolean {
    return this.useCounts[id] === 0;
  }

  canCall(name: string): boolean {
    return this.context.isBuiltin(name) && name !== this.function.name;
  }

  decide(comparison: Comparison): boolean | undefined {
    return this.conditions.decide(comparison, this.block);
  }

  override append(instruction: Instruction): Instruction {
    if (!isPure(instruction)) this.memory.pass(instruction);
    return (isPure(instruction) && this.improve(instruction)) || super.append(instruction);
  }

  protected override beginBlock(block: Block): void {
    this.memory.enter(block);
  }

  private visit(instruction: Instruction): Replacement {
    const replacement = this.replacementFor(instruction);
    const { useCounts } = this;
    if (typeof replacement !== 'object') return replacement;
    const uses = useCounts[instruction.id];
    if (replacement.id < useCounts.length) useCounts[replacement.id] += uses;
    else this.inheritedUses.set(replacement, (this.inheritedUses.get(replacement) ?? 0) + uses);
    return replacement;
  }

  private replacementFor(instruction: Instruction): Replacement {
    const { op, operands } = instruction;
    if (op === 'phi') return this.phi(instruction);
    // The lanes that a vector leaves open may spare work.
    if (isOperation(instruction, 'build')) return this.improve(instruction);
    for (let index = 0; index < operands.length; index++) {
      if (operands[index].op === 'undefined' && !isVector(operands[index].type))
        operands[index] = this.constant(operands[index].type, 0);
    }
    if (isPure(instruction)) return this.improve(instruction);
    switch (op) {
      case 'load': {
        if (instruction.access.volatile) return undefined;
        const known = readConstant(this.function, operands[0], instruction.access, this.context);
        return known ?? this.memory.load(instruction);
      }
      case 'store': {
        const bits = bitsOf(instruction.access.type);
        if (bits < 32) operands[1] = sameWithin(operands[1], (1n << BigInt(bits)) - 1n);
        return this.memory.store(instruction) ? 'drop' : undefined;
      }
      case 'vectorLoad':
        if (!isFixedAccess(instruction)) return undefined;
        return readConstantVector(instruction, this) ?? this.memory.load(instruction);
      case 'vectorStore':
        if (isFixedAccess(instruction)) return this.memory.store(instruction) ? 'drop' : undefined;
        this.memory.pass(instruction);
        return undefined;
      case 'branch':
        return this.branch(instruction);
      case 'call': {
        const replacement =
          simplifyLibraryCall(instruction, this) ?? this.repeatedCall(instruction);
        if (!replacement) this.memory.pass(instruction);
        return replacement;
      }
      default:
        this.memory.pass(instruction);
        return undefined;
    }
  }

  private improve(instruction: Instruction): Value | undefined {
    const { op, operands } = instruction;
    if (isCommutative(op) && operands[0].op === 'const') operands.reverse();
    return (
      evaluate(this.function, instruction, operands) ??
      RULES.get(op)?.(instruction, this) ??
      this.numbering.findOrAdd(instruction, this.block)
    );
  }

  /** What is undefined may as well be the one other value, if that is to be had there. */
  private phi(phi: Instruction): Value | undefined {
    let only: Value | undefined;
    for (const operand of phi.operands) {
      if (operand === phi || operand === only || operand.op === 'undefined') continue;
      if (only) return this.numbering.findOrAdd(phi, this.block);
      only = operand;
    }
    if (!only) return this.function.undefinedValue(phi.type);
    const isAbove =
      isConstant(only) ||
      (only.block !== this.block && this.forest.dominators.dominates(only.block!, this.block));
    return isAbove ? only : undefined;
  }

  private branch(branch: Instruction): Replacement {
    const [condition] = branch.operands;
    if (condition.op === 'const') return undefined;
    const answer = this.decide(comparisonOf(this.function, condition));
    let better = condition;
    if (answer !== undefined) better = this.constant('i32', Number(answer));
    else if (!isIntegerComparison(condition.op)) {
      better = this.compare('ne', condition, this.constant(condition.type, 0));
    }
    if (better === condition) return undefined;
    this.emit('branch', 'void', [better], branch.detail);
    return 'drop';
  }

  private repeatedCall(call: Instruction): Value | undefined {
    const { effects, signature } = call.site;
    if (effects !== 'none' || call.type === 'void') return undefined;
    const takesScalars = signature.parameters.every(({ kind }) => kind === 'scalar');
    return takesScalars ? this.numbering.findOrAdd(call, this.block) : undefined;
  }
}

/**
 * One walk down the dominator tree that folds constants, applies algebra, uses what branches have
 * tested, numbers values, and forwards loads and stores. Each finds work for the others.
 */
export function simplify(owner: IrFunction, context: PassContext): boolean {
  return new Simplifier(owner, context).simplifyAll();
}
