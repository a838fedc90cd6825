import type { IrFunction } from '../../ir/function.js';
import { someInstruction } from '../../ir/graph.js';
import type { Instruction, Slot, Value } from '../../ir/instruction.js';
import { type Replacement, Rewriter } from '../../ir/rewrite.js';
import {
  type Aggregate,
  alignmentAt,
  alignUp,
  isFloat,
  type PassedType,
  type Scalar,
  sizeOf,
  valueTypeOf,
} from '../../ir/types.js';
import {
  type CallLayout,
  classOfRegister,
  type Passing,
  type Piece,
  type Target,
} from '../../targets/target.js';
import type { PassContext } from '../pass.js';
import {
  type Chunk,
  chunksOf,
  extendNarrow,
  loadChunks,
  reinterpret,
  storeChunks,
} from './bytes.js';
import { isAggregate } from './memory-arguments.js';

/** Values in registers, and which register each goes in. */
interface Transfer {
  readonly values: Value[];
  readonly registers: number[];
}

/** A piece may reach past the end of its aggregate, and those bytes must not be touched. */
function chunksWithin({ size }: Aggregate, { offset, type }: Piece): Chunk[] {
  const width = sizeOf(type);
  return offset + width <= size ? [{ offset: 0, type }] : chunksOf(size - offset, width);
}

class CallLowering extends Rewriter {
  private readonly target: Target;
  private readonly own: CallLayout;
  private readonly incoming: Slot;
  private readonly outgoing: Slot;
  private readonly first: Instruction;
  private readonly startsList: boolean;

  constructor(owner: IrFunction, target: Target) {
    super(owner);
    const { convention } = target;
    this.target = target;
    this.own = convention.layOut(owner.signature);
    this.incoming = owner.newSlot(0, convention.stackAlignment, '', 'incoming');
    this.outgoing = owner.newSlot(0, convention.stackAlignment, '', 'outgoing');
    this.first = owner.entry.instructions[0];
    this.startsList = someInstruction(owner, ({ op }) => op === 'vaStart');
  }

  lower(): void {
    this.run(
      (instruction) => this.visit(instruction),
      this.function.forest().dominators.reversePostorder,
    );
  }

  private saveVariadicRegisters(): void {
    const { convention, registers } = this.target;
    const integerClass = registers.classOf(this.function.addressType);
    const values = this.own.unusedRegisters.map((register) => {
      const registerClass = registers.classes[classOfRegister(register)];
      const floatType = (registerClass.wide ?? registerClass).size > 8 ? 'f128' : 'f64';
      const type =
        classOfRegister(register) === integerClass ? this.function.addressType : floatType;
      return this.emit('register', type, [], register);
    });
    this.function.variadicSaveSize = convention.saveVariadicRegisters(this, values, this.incoming);
  }

  private visit(instruction: Instruction): Replacement {
    const { op, operands } = instruction;
    if (instruction === this.first && this.startsList) this.saveVariadicRegisters();
    switch (op) {
      case 'parameter':
        return this.parameter(instruction.index);
      case 'call':
      case 'tailCall':
        return this.lowerCall(instruction);
      case 'return': {
        const transfer: Transfer = { values: [], registers: [] };
        const { result } = this.function.signature;
        if (result && operands.length > 0)
          this.send(operands[0], result, this.own.result, transfer);
        this.emit('return', 'void', transfer.values, transfer.registers);
        return 'drop';
      }
      case 'vaStart':
        this.target.convention.vaStart(this, operands[0], this.own, this.incoming);
        return 'drop';
      case 'returnAddress':
        return this.emit('register', instruction.type, [], this.target.registers.returnAddress);
      case 'low':
      case 'high':
        return operands[0].op === 'pair' ? operands[0].operands[op === 'low' ? 0 : 1] : undefined;
      default:
        return undefined;
    }
  }

  private parameter(index: number): Value {
    const type = this.function.signature.parameters.at(index);
    const { byReference, pieces } = type ? this.own.parameters[index] : this.own.result;
    const values = pieces.map((piece) => this.receive(piece, type, []));
    if (!type || byReference) return values[0];
    if (!isAggregate(type)) return this.joinScalar(type, values);
    const word = sizeOf(this.function.addressType);
    const size = alignUp(type.size, word);
    const copy = this.slot(size, Math.max(type.alignment, word));
    this.storeAggregate(copy, { ...type, size }, pieces, values);
    return copy;
  }

  private lowerCall(original: Instruction): Replacement {
    const { op, operands, site } = original;
    const { parameters, result } = site.signature;
    const { convention } = this.target;
    const layout = convention.layOut(site.signature);
    convention.startCall?.(this, layout);
    const transfer: Transfer = { values: [operands[0]], registers: [] };
    const resultPlace = operands[parameters.length + 1];
    if (layout.result.byReference) this.send(resultPlace, result!, layout.result, transfer);
    parameters.forEach((type, index) => {
      this.send(operands[index + 1], type, layout.parameters[index], transfer);
    });
    this.function.outgoingSize = Math.max(this.function.outgoingSize, layout.stackSize);
    const usesMemory = layout.stackSize > 0 || isAggregate(result) || parameters.some(isAggregate);
    const effects = usesMemory ? undefined : site.effects;
    const { values, registers } = transfer;
    const call = this.emit(op, 'void', values, { ...site, effects, registers });
    if (op === 'tailCall') return 'drop';
    const { byReference, pieces } = layout.result;
    const received = byReference ? [] : pieces.map((piece) => this.receive(piece, result, [call]));
    convention.endCall?.(this, layout);
    if (!result || byReference) return 'drop';
    if (!isAggregate(result)) return this.joinScalar(result, received);
    this.storeAggregate(resultPlace, result, pieces, received);
    return 'drop';
  }

  private send(value: Value, type: PassedType, passing: Passing, transfer: Transfer): void {
    const { byReference, pieces } = passing;
    pieces.forEach((piece, index) => {
      const { place } = piece;
      let part: Value;
      if (isAggregate(type) && !byReference) part = this.loadPiece(value, type, piece);
      else if (pieces.length > 1) part = value.operands[index];
      else part = reinterpret(this, value, valueTypeOf(piece.type));
      if ('register' in place) {
        transfer.values.push(part);
        transfer.registers.push(place.register);
      } else this.store(piece.type, this.stackAddress(this.outgoing, place.stackOffset), part);
    });
  }

  private loadPiece(from: Value, whole: Aggregate, piece: Piece): Value {
    const halves = this.halvesOf(piece)?.map((half) => this.loadPiece(from, whole, half));
    if (halves) return this.emit('pair', valueTypeOf(piece.type), halves);
    const address = this.offset(from, piece.offset);
    const alignment = alignmentAt(whole.alignment, piece.offset);
    return loadChunks(this, piece.type, address, chunksWithin(whole, piece), { alignment });
  }

  /** A register may pass a type with which all other code works as two words. */
  private halvesOf(piece: Piece): Piece[] | undefined {
    if (this.target.registers.holds(valueTypeOf(piece.type))) return undefined;
    const type = this.function.addressType;
    return [0, sizeOf(type)].map((start) => ({ ...piece, type, offset: piece.offset + start }));
  }

  /** `producer` holds the call, or nothing for a parameter. */
  private receive({ type, place }: Piece, whole: PassedType | undefined, producer: Value[]): Value {
    if ('stackOffset' in place) {
      const signed = whole?.kind === 'scalar' && whole.signed;
      return this.load(type, this.stackAddress(this.incoming, place.stackOffset), { signed });
    }
    // Above the bytes of an aggregate, a register may hold anything.
    const held =
      isAggregate(whole) && !isFloat(type) ? this.function.addressType : valueTypeOf(type);
    const value = reinterpret(
      this,
      this.emit('register', held, producer, place.register),
      valueTypeOf(type),
    );
    if (whole?.kind !== 'scalar' || this.target.convention.extendsNarrowIntegers) return value;
    return extendNarrow(this, value, type, whole.signed);
  }

  private joinScalar({ type }: Scalar, values: Value[]): Value {
    if (values.length > 1) return this.emit('pair', valueTypeOf(type), values);
    return reinterpret(this, values[0], valueTypeOf(type));
  }

  private storeAggregate(
    to: Value,
    type: Aggregate,
    pieces: readonly Piece[],
    values: Value[],
  ): void {
    pieces.forEach((piece, index) => {
      const halves = this.halvesOf(piece);
      if (halves) {
        const words = (['low', 'high'] as const).map((op) =>
          this.emit(op, this.function.addressType, [values[index]]),
        );
        return this.storeAggregate(to, type, halves, words);
      }
      const alignment = alignmentAt(type.alignment, piece.offset);
      const chunks = chunksWithin(type, piece);
      storeChunks(this, this.offset(to, piece.offset), values[index], chunks, { alignment });
    });
  }

  private stackAddress(area: Slot, offset: number): Value {
    return this.function.slotAddress(area, BigInt(offset));
  }
}

/** Applies the calling convention: parameters, arguments and results become registers and stores. */
export function lowerCalls(owner: IrFunction, { target }: PassContext): boolean {
  new CallLowering(owner, target).lower();
  return true;
}
