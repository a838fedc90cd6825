/**
 * C17 6.7.3.1: what changes in a function is reached either only through pointers that are based on
 * a `restrict` parameter, or only through others.
 */
import type { IrFunction } from '../../ir/function.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import { isCheck, isConstant, isIntegerComparison, isPure } from '../../ir/traits.js';

/** Sets of `restrict` parameters, one bit each. */
interface Bases {
  /** Those that a value may be based on. */
  readonly may: number;
  /** Those that it is sure to be based on. */
  readonly must: number;
}

const ALL = -1;
const MAXIMUM_PARAMETERS = 31;
const UNRELATED: Bases = { may: 0, must: 0 };

/** The operands that something other than the instruction's own value can learn of. */
function escapingOperands(user: Instruction): readonly Value[] {
  const { op, operands } = user;
  if (isPure(user) || isCheck(user)) return [];
  if (/^(?:phi|load|vectorLoad|copyMemory|clearMemory|branch|switch|return)$/.test(op)) return [];
  return op === 'store' || op === 'vectorStore' ? operands.slice(1) : operands;
}

export class Restrictions {
  private readonly parameters: readonly number[];
  private readonly bases = new Map<Value, Bases>();
  /** The parameters that may have got into memory, or to a callee. */
  private escaped: number = 0;

  constructor({ attributes, blocks }: IrFunction) {
    this.parameters = attributes.restricted?.slice(0, MAXIMUM_PARAMETERS) ?? [];
    if (this.parameters.length === 0) return;
    const all = blocks.flatMap(({ instructions }) => instructions);
    // Both sets start at their best, and only get worse.
    for (const value of all) this.bases.set(value, { may: 0, must: ALL });
    while (this.refine(all));
  }

  /** Whether two addresses, one of which is written to, cannot meet. */
  separates(first: Value | undefined, second: Value | undefined): boolean {
    if (this.parameters.length === 0) return false;
    const [one, other] = [first, second].map((address) => (address ? this.of(address) : UNRELATED));
    return ((one.must & ~other.may) | (other.must & ~one.may)) !== 0;
  }

  private refine(all: readonly Instruction[]): boolean {
    const { bases, escaped } = this;
    let changed = false;
    for (const value of all) {
      const [old, derived] = [bases.get(value)!, this.derive(value)];
      const next = { may: old.may | derived.may, must: old.must & derived.must };
      changed ||= next.may !== old.may || next.must !== old.must;
      bases.set(value, next);
      for (const operand of escapingOperands(value)) this.escaped |= this.of(operand).may;
    }
    return changed || this.escaped !== escaped;
  }

  /** Passes also ask about the values that they have made since. */
  private of(value: Value): Bases {
    if (isConstant(value)) return UNRELATED;
    if (!this.bases.has(value))
      this.bases.set(value, value.op === 'phi' ? { may: ALL, must: 0 } : this.derive(value));
    return this.bases.get(value)!;
  }

  private derive(value: Value): Bases {
    const { op } = value;
    if (op === 'parameter') {
      const position = this.parameters.indexOf(value.index);
      return position < 0 ? UNRELATED : { may: 1 << position, must: 1 << position };
    }
    if (isIntegerComparison(op)) return UNRELATED;
    if (op !== 'phi' && !isPure(value)) return { may: this.escaped, must: 0 };
    const sources = value.operands.slice(op === 'select' ? 1 : 0).map((source) => this.of(source));
    const may = sources.reduce((union, source) => union | source.may, 0);
    if (op === 'phi' || op === 'select')
      return { may, must: sources.reduce((common, source) => common & source.must, ALL) };
    if (op !== 'add' && op !== 'sub') return { may, must: 0 };
    // In `p + (q - p)` the parameter cancels out.
    const [left, right] = sources;
    return { may, must: (left.must & ~right.may) | (op === 'add' ? right.must & ~left.may : 0) };
  }
}
