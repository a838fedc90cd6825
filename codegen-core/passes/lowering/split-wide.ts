import type { AccessOptions } from '../../ir/emitter.js';
import { BackendError } from '../../ir/errors.js';
import type { IrFunction } from '../../ir/function.js';
import { someInstruction } from '../../ir/graph.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import { type Replacement, resolve, Rewriter } from '../../ir/rewrite.js';
import { isIntegerComparison } from '../../ir/traits.js';
import { alignmentAt } from '../../ir/types.js';
import type { RegisterFile } from '../../targets/target.js';
import type { PassContext } from '../pass.js';
import * as words from './double-word.js';
import { involvesWide } from './wide-calls.js';

type Halves = words.Halves;

const WORD = 'i64';
const WORD_SIZE = 8;
const SIGN_BIT = 1n << 63n;

class Splitter extends Rewriter {
  private readonly registers: RegisterFile;
  private readonly split = new Map<Value, Halves>();
  private readonly phis: Instruction[] = [];

  constructor(owner: IrFunction, registers: RegisterFile) {
    super(owner);
    this.registers = registers;
  }

  splitAll(): boolean {
    const changed = this.run(
      (instruction) => this.visit(instruction),
      this.function.forest().dominators.reversePostorder,
    );
    for (const phi of this.phis) {
      this.halves(phi).forEach((half, index) => {
        half.operands = phi.operands.map((operand) =>
          resolve(this.halves(resolve(operand))[index]),
        );
      });
    }
    return changed;
  }

  private isSplit({ type }: Value): boolean {
    return !this.registers.holds(type);
  }

  private halves(value: Value): Halves {
    if (value.op === 'undefined') return [this.constant(WORD, 0), this.constant(WORD, 0)];
    if (value.op === 'const') {
      return [this.constant(WORD, value.value), this.constant(WORD, value.value >> 64n)];
    }
    return (
      this.split.get(value) ?? [this.emit('low', WORD, [value]), this.emit('high', WORD, [value])]
    );
  }

  private visit(instruction: Instruction): Replacement {
    if (!this.isSplit(instruction)) {
      const usesSplit = instruction.operands.some((operand) => this.isSplit(operand));
      return usesSplit ? this.narrowResult(instruction) : undefined;
    }
    this.split.set(instruction, this.wideResult(instruction));
    return 'drop';
  }

  /** Calls and returns keep whole values, which `lower-calls` takes apart. */
  private rejoinOperands(instruction: Instruction): void {
    instruction.operands = instruction.operands.map((operand) =>
      this.isSplit(operand) ? this.emit('pair', operand.type, [...this.halves(operand)]) : operand,
    );
  }

  private word(value: Value): Value {
    return this.isSplit(value) ? this.halves(value)[0] : this.resize(value, WORD, false);
  }

  private truth(value: Value): Value {
    return this.isSplit(value) ? this.binary('or', ...this.halves(value)) : value;
  }

  private narrowResult(instruction: Instruction): Replacement {
    const { op, type, operands } = instruction;
    const [first, second] = operands;
    if (isIntegerComparison(op)) {
      return words.compare(this, op, this.halves(first), this.halves(second));
    }
    switch (op) {
      case 'trunc':
        return this.resize(this.word(first), type as 'i32' | 'i64', false);
      case 'bitcast':
        return this.emit('pair', type, [...this.halves(first)]);
      case 'store':
        this.halves(second).forEach((half, index) => {
          this.store(
            WORD,
            this.offset(first, index * WORD_SIZE),
            half,
            accessTo(instruction, index),
          );
        });
        return 'drop';
      case 'branch':
      case 'select':
        operands[0] = this.truth(first);
        return undefined;
      case 'shl':
      case 'shr':
      case 'sar':
        operands[1] = this.word(second);
        return undefined;
      case 'call':
      case 'tailCall':
      case 'return':
        this.rejoinOperands(instruction);
        return undefined;
      default:
        throw unsupported(instruction);
    }
  }

  private wideResult(instruction: Instruction): Halves {
    const { op, operands } = instruction;
    const [first, second, third] = operands;
    const each = (make: (index: number) => Value): Halves => [make(0), make(1)];
    switch (op) {
      case 'phi':
        this.phis.push(instruction);
        return each(() => this.emit('phi', WORD, []));
      case 'parameter':
      case 'call':
        this.rejoinOperands(instruction);
        this.keep(instruction);
        return this.halves(instruction);
      case 'load':
        return each((index) =>
          this.load(WORD, this.offset(first, index * WORD_SIZE), accessTo(instruction, index)),
        );
      case 'sext':
      case 'zext': {
        const low = this.resize(first, WORD, op === 'sext');
        return [low, op === 'sext' ? words.signOf(this, low) : this.constant(WORD, 0)];
      }
      case 'select':
        return words.choose(this, this.truth(first), this.halves(second), this.halves(third));
      case 'shl':
      case 'shr':
      case 'sar':
        return words.shift(this, op, this.halves(first), this.word(second));
      case 'asm':
      case 'result':
        throw unsupported(instruction);
      default:
        return this.arithmetic(instruction, ...operands.map((operand) => this.halves(operand)));
    }
  }

  private arithmetic(instruction: Instruction, ...[left, right]: Halves[]): Halves {
    const { op } = instruction;
    const zero = this.constant(WORD, 0);
    const magnitude = (): Value => this.immediate('and', left[1], ~SIGN_BIT);
    switch (op) {
      case 'bitcast':
        return left;
      case 'add':
        return words.add(this, left, right);
      case 'sub':
        return words.subtract(this, left, right);
      case 'neg':
        return words.subtract(this, [zero, zero], left);
      case 'mul':
        return words.multiply(this, left, right);
      case 'and':
      case 'or':
      case 'xor':
        return [this.binary(op, left[0], right[0]), this.binary(op, left[1], right[1])];
      case 'not':
        return [this.unary(op, left[0]), this.unary(op, left[1])];
      case 'bswap':
        return [this.unary(op, left[1]), this.unary(op, left[0])];
      case 'clz':
      case 'ctz':
      case 'popcount':
        return [words.countBits(this, op, left), zero];
      case 'sext8':
      case 'sext16':
        return [this.unary(op, left[0]), words.signOf(this, this.unary(op, left[0]))];
      case 'zext8':
      case 'zext16':
        return [this.unary(op, left[0]), zero];
      case 'fneg':
        return [left[0], this.immediate('xor', left[1], SIGN_BIT)];
      case 'fabs':
        return [left[0], magnitude()];
      case 'fcopysign':
        return [left[0], this.binary('or', magnitude(), this.immediate('and', right[1], SIGN_BIT))];
      default:
        throw unsupported(instruction);
    }
  }
}

function accessTo({ access }: Instruction, half: number): AccessOptions {
  const alignment = Math.min(alignmentAt(access.alignment, half * WORD_SIZE), WORD_SIZE);
  return { ...access, alignment };
}

function unsupported({ op, location }: Instruction): BackendError {
  return new BackendError(
    'sorry',
    `'${op === 'result' ? 'asm' : op}' with a 128-bit operand`,
    location,
  );
}

/** Replaces each value that no register holds by two words. */
export function splitWideValues(owner: IrFunction, { target }: PassContext): boolean {
  return someInstruction(owner, involvesWide) && new Splitter(owner, target.registers).splitAll();
}
