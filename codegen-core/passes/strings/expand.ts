/** Chooses for each string function and block operation: vectors, scalars, or the library. */
import type { IrFunction } from '../../ir/function.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import { type Replacement, Rewriter } from '../../ir/rewrite.js';
import type { VectorOperation } from '../../ir/vector-operations.js';
import type { VectorType } from '../../ir/vector-types.js';
import type { VectorUnit } from '../../targets/vector-unit.js';
import { readString } from '../analysis/constant-data.js';
import { isAlike } from '../calls/inline.js';
import { piecesOfBlock } from '../lowering/memory.js';
import type { PassContext } from '../pass.js';
import { stringFunctionOf } from '../simplify/library.js';
import { compareByBytes, COMPARISON_PER_BYTE, fillByBytes } from './scalar-forms.js';
import { bytesIn, byteVectors, costOfStrips, type Strips, stripsFor } from './strips.js';
import {
  compareByVectors,
  compareStrings,
  copyByVectors,
  fillByVectors,
  measureString,
} from './vector-forms.js';

const COPYING: readonly VectorOperation[] = ['load', 'store'];
const FILLING: readonly VectorOperation[] = ['splat', 'store'];
const COMPARING: readonly VectorOperation[] = ['load', 'load', 'ne', 'firstTrue'];
/** In instructions: to go from the lane that differs to the result. */
const DIFFERENCE_COST = 6;
/** Most strings are short, so a scan gains nothing from more registers than these. */
const SCAN_GROUP = 2;

/** A scalar access takes an offset for nothing, and a vector access takes none. */
function needsAddition({ op, operands }: Value): boolean {
  return op === 'slot' || (op === 'add' && operands[1].op === 'const');
}

class StringExpansion extends Rewriter {
  private readonly context: PassContext;
  private readonly unit: VectorUnit;

  constructor(owner: IrFunction, context: PassContext, unit: VectorUnit) {
    super(owner);
    this.context = context;
    this.unit = unit;
  }

  visit(instruction: Instruction): Replacement {
    const { op, operands, site } = instruction;
    if (op === 'copyMemory' || op === 'clearMemory') return this.blockOperation(instruction);
    if (op !== 'call' && op !== 'tailCall') return undefined;
    const result = this.expand(stringFunctionOf(instruction, this.context), operands.slice(1));
    if (!result || op === 'call') return result;
    const isReturned = isAlike(site.signature.result, this.function.signature.result);
    this.emit('return', 'void', isReturned ? [result] : []);
    return 'drop';
  }

  private expand(name: string | undefined, values: Value[]): Value | undefined {
    const [first, second, size] = values;
    switch (name) {
      case 'memcpy':
        return this.copy(first, second, size, Infinity);
      case 'memset':
        return this.memset(first, second, size);
      case 'memcmp':
        return this.memcmp([first, second], size);
      case 'strlen':
        return this.scanType && measureString(this, this.scanType, first);
      case 'strcmp':
        return this.strcmp(values);
      default:
        return undefined;
    }
  }

  /** Nothing if the vectors would cost more than `scalarCost`. A call is smaller than a loop. */
  private strips(
    size: Value,
    operations: readonly VectorOperation[],
    addresses: readonly Value[],
    scalarCost: number,
  ): Strips | undefined {
    const strips = stripsFor(size, byteVectors(this.unit));
    if (strips.count > 1 && this.context.prefersSize) return undefined;
    const cost =
      costOfStrips(strips, operations, this.unit) + addresses.filter(needsAddition).length;
    return scalarCost === Infinity || cost < scalarCost ? strips : undefined;
  }

  private get scanType(): VectorType | undefined {
    return this.context.prefersSize ? undefined : byteVectors(this.unit, SCAN_GROUP).at(-1);
  }

  private copy(to: Value, from: Value, size: Value, scalarCost: number): Value | undefined {
    const strips = this.strips(size, COPYING, [to, from], scalarCost);
    if (strips) copyByVectors(this, strips, to, from);
    return strips && to;
  }

  private fill(to: Value, filler: Value, size: Value, scalarCost: number): Value | undefined {
    const strips = this.strips(size, FILLING, [to], scalarCost);
    if (strips) fillByVectors(this, strips, to, filler);
    return strips && to;
  }

  /** What stays here is left to `expand-operations`. */
  private blockOperation(instruction: Instruction): Replacement {
    const { op, operands, memoryBlock } = instruction;
    if (memoryBlock.volatile) return undefined;
    const pieces = piecesOfBlock(instruction, this.function, this.context)?.length ?? Infinity;
    const size = this.constant(this.function.addressType, memoryBlock.size);
    const result =
      op === 'copyMemory'
        ? this.copy(operands[0], operands[1], size, 2 * pieces)
        : this.fill(operands[0], this.constant('i32', 0), size, pieces);
    return result && 'drop';
  }

  private memset(to: Value, filler: Value, size: Value): Value | undefined {
    const bytes = bytesIn(size);
    if (this.fill(to, filler, size, bytes)) return to;
    if (bytes > this.context.target.costs.piecesPerClear) return undefined;
    fillByBytes(this, to, filler, bytes);
    return to;
  }

  private memcmp(addresses: readonly Value[], size: Value): Value | undefined {
    if (this.context.prefersSize) return undefined;
    const scalarCost = bytesIn(size) * COMPARISON_PER_BYTE - DIFFERENCE_COST;
    const strips = this.strips(size, COMPARING, addresses, scalarCost);
    if (strips) return compareByVectors(this, strips, addresses);
    return compareByBytes(this, addresses, bytesIn(size));
  }

  /** Beside a constant string, no more bytes count than it has with its terminator. */
  private strcmp(addresses: readonly Value[]): Value | undefined {
    const { scanType: type, context, unit } = this;
    if (!type) return undefined;
    const lengths = addresses.map((address) => readString(address, context)?.length ?? Infinity);
    const bytes = Math.min(...lengths) + 1;
    const vectorCost = costOfStrips({ type, count: 1 }, COMPARING, unit) + DIFFERENCE_COST;
    if (bytes * COMPARISON_PER_BYTE <= vectorCost) return compareByBytes(this, addresses, bytes);
    return compareStrings(this, type, addresses);
  }
}

/** Does the work of `memcpy`, `memset`, `memcmp`, `strlen` and `strcmp` in line, given vectors. */
export function expandStrings(owner: IrFunction, context: PassContext): boolean {
  const unit = context.target.vectors;
  // A sanitizer's runtime checks the calls.
  if (!unit || context.sanitizer) return false;
  const expansion = new StringExpansion(owner, context, unit);
  return expansion.run((instruction) => expansion.visit(instruction));
}
