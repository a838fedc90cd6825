import type { Emitter } from '../../ir/emitter.js';
import type { Value } from '../../ir/instruction.js';
import {
  alignUp,
  type Field,
  integerOfSize,
  isFloat,
  type PassedType,
  scalar,
  type Signature,
  sizeOf,
  sizeOfPassed,
} from '../../ir/types.js';
import type { CallingConvention, CallLayout, Passing, Piece, Place } from '../target.js';
import { registerList } from './registers.js';

const WORD = 8;
const INTEGER_ARGUMENTS: readonly number[] = registerList('a0 a1 a2 a3 a4 a5 a6 a7');
const FLOAT_ARGUMENTS: readonly number[] = registerList('fa0 fa1 fa2 fa3 fa4 fa5 fa6 fa7');

function needsEvenPair(type: PassedType): boolean {
  const alignment = type.kind === 'scalar' ? sizeOf(type.type) : type.alignment;
  return alignment >= 2 * WORD && sizeOfPassed(type) > 0;
}

/** psABI, "Hardware Floating-point Calling Convention": one or two reals, or one and an integer. */
function floatingFields(type: PassedType): readonly Field[] | undefined {
  const fields = type.kind === 'scalar' ? [{ offset: 0, type: type.type }] : type.fields;
  if (!fields || fields.length > 2 || !fields.some((field) => isFloat(field.type))) {
    return undefined;
  }
  return fields.every((field: Field) => sizeOf(field.type) <= WORD && !field.isPointer)
    ? fields
    : undefined;
}

/** Hands out registers and stack words, argument by argument. */
class Assigner {
  integers: number = 0;
  stackSize: number = 0;
  private floats: number = 0;

  pass(type: PassedType, isNamed: boolean): Passing {
    const pieces = isNamed ? this.inFloatRegisters(type) : undefined;
    if (pieces) return { byReference: false, pieces };
    const byReference = sizeOfPassed(type) > 2 * WORD;
    return { byReference, pieces: this.inWords(byReference ? scalar('i64') : type, isNamed) };
  }

  private inFloatRegisters(passed: PassedType): Piece[] | undefined {
    const fields = floatingFields(passed);
    if (!fields) return undefined;
    const floats = fields.filter((field) => isFloat(field.type)).length;
    if (this.floats + floats > FLOAT_ARGUMENTS.length) return undefined;
    if (this.integers + fields.length - floats > INTEGER_ARGUMENTS.length) return undefined;
    return fields.map(({ offset, type }) => {
      const place = isFloat(type) ? { register: FLOAT_ARGUMENTS[this.floats++] } : this.nextWord();
      return { offset, type, place };
    });
  }

  /** psABI, "Integer Calling Convention". */
  private inWords(passed: PassedType, isNamed: boolean): Piece[] {
    if (needsEvenPair(passed)) {
      if (!isNamed) this.integers = alignUp(this.integers, 2);
      this.stackSize = alignUp(this.stackSize, 2 * WORD);
    } else if (isNamed && passed.kind === 'aggregate' && passed.alignment >= 2 * WORD) {
      // An empty structure takes no room, but gcc still aligns the stack for it.
      this.stackSize = alignUp(this.stackSize, 2 * WORD);
    }
    const size = sizeOfPassed(passed);
    if (passed.kind === 'scalar' && size <= WORD) {
      const place = this.nextWord();
      // On the stack too, a narrow integer is extended to a whole word.
      const type = 'stackOffset' in place && !isFloat(passed.type) ? 'i64' : integerOfSize(size);
      return [{ offset: 0, type, place }];
    }
    return Array.from({ length: Math.ceil(size / WORD) }, (_, index) => {
      const offset = index * WORD;
      return { offset, type: size - offset <= 4 ? 'i32' : 'i64', place: this.nextWord() };
    });
  }

  private nextWord(): Place {
    if (this.integers < INTEGER_ARGUMENTS.length) {
      return { register: INTEGER_ARGUMENTS[this.integers++] };
    }
    this.stackSize += WORD;
    return { stackOffset: this.stackSize - WORD };
  }
}

function layOut({ parameters, result, namedCount = Infinity }: Signature): CallLayout {
  // A result goes where a first argument of its type would.
  const returned = result ? new Assigner().pass(result, true) : { byReference: false, pieces: [] };
  const assigner = new Assigner();
  if (returned.byReference) assigner.integers++;
  return {
    parameters: parameters.map((type, index) => assigner.pass(type, index < namedCount)),
    result: returned,
    stackSize: assigner.stackSize,
    unusedRegisters: INTEGER_ARGUMENTS.slice(assigner.integers),
  };
}

function vaArgAddress(emitter: Emitter, list: Value, type: PassedType): Value {
  const size = sizeOfPassed(type);
  const byReference = size > 2 * WORD;
  let address = emitter.load('i64', list);
  if (!byReference && needsEvenPair(type)) {
    address = emitter.immediate('and', emitter.offset(address, 2 * WORD - 1), -2 * WORD);
  }
  emitter.store('i64', list, emitter.offset(address, byReference ? WORD : alignUp(size, WORD)));
  return byReference ? emitter.load('i64', address) : address;
}

/** LP64D. Variadic registers are saved just below the stack arguments, to form one array. */
export const convention: CallingConvention = {
  stackAlignment: 16,
  extendsNarrowIntegers: true,
  layOut,
  saveVariadicRegisters(emitter, values, incoming) {
    const end = emitter.function.slotAddress(incoming);
    values.forEach((value, index) => {
      emitter.store('i64', emitter.offset(end, (index - values.length) * WORD), value);
    });
    return values.length * WORD;
  },
  vaStart(emitter, list, { stackSize, unusedRegisters }, incoming) {
    const first = stackSize - unusedRegisters.length * WORD;
    emitter.store('i64', list, emitter.function.slotAddress(incoming, BigInt(first)));
  },
  vaArgAddress,
};
