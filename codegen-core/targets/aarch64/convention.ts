import {
  alignUp,
  type FloatType,
  isFloat,
  type PassedType,
  scalar,
  type Signature,
  sizeOf,
  sizeOfPassed,
} from '../../ir/types.js';
import type { CallLayout, Passing, Piece, Place } from '../target.js';
import { floating, general } from './registers.js';

export const WORD = 8;
const ARGUMENT_REGISTERS = 8;
const RESULT_ADDRESS = 8;

/** What AAPCS64's "Parameter passing rules" need to know of a type. */
export interface Classified {
  readonly byReference: boolean;
  /** What travels: the value, or its address. */
  readonly type: PassedType;
  /** For a float or a homogeneous aggregate, what each of its registers holds. */
  readonly element?: FloatType;
  readonly registerCount: number;
  /** It starts at an even register or stack word. */
  readonly isAligned: boolean;
}

export function classify(type: PassedType): Classified {
  const size = sizeOfPassed(type);
  const alignment = type.kind === 'scalar' ? size : (type.memberAlignment ?? type.alignment);
  const direct = { byReference: false, type, isAligned: alignment > WORD && size > 0 };
  const element = type.kind === 'scalar' ? type.type : type.homogeneous;
  if (element && isFloat(element) && size <= 4 * sizeOf(element)) {
    return { ...direct, element, registerCount: size / sizeOf(element) };
  }
  if (size > 2 * WORD) return { ...classify(scalar('i64')), byReference: true };
  return { ...direct, registerCount: Math.ceil(size / WORD) };
}

function inWords(passed: PassedType, placeOf: (index: number) => Place): Piece[] {
  const size = sizeOfPassed(passed);
  if (passed.kind === 'scalar' && size <= WORD) {
    return [{ offset: 0, type: passed.type, place: placeOf(0) }];
  }
  return Array.from({ length: Math.ceil(size / WORD) }, (_, index) => {
    const offset = index * WORD;
    return { offset, type: size - offset <= 4 ? 'i32' : 'i64', place: placeOf(index) };
  });
}

/** Hands out registers and stack words. Once a value does not fit a bank, none after it does. */
class Assigner {
  readonly integers: number[] = general(0, ARGUMENT_REGISTERS - 1);
  readonly floats: number[] = floating(0, ARGUMENT_REGISTERS - 1);
  stackSize: number = 0;

  pass(passed: PassedType): Passing {
    const classified = classify(passed);
    const pieces = this.inRegisters(classified) ?? this.onStack(classified);
    return { byReference: classified.byReference, pieces };
  }

  private inRegisters({
    type,
    element,
    registerCount,
    isAligned,
  }: Classified): Piece[] | undefined {
    const bank = element ? this.floats : this.integers;
    if (!element && isAligned && bank.length % 2 === 1) bank.shift();
    const taken = bank.splice(0, registerCount);
    if (taken.length < registerCount) return undefined;
    if (!element) return inWords(type, (index) => ({ register: taken[index] }));
    return taken.map((register, index) => {
      return { offset: index * sizeOf(element), type: element, place: { register } };
    });
  }

  private onStack({ type, isAligned }: Classified): Piece[] {
    const start = alignUp(this.stackSize, isAligned ? 2 * WORD : WORD);
    this.stackSize = start + alignUp(sizeOfPassed(type), WORD);
    return inWords(type, (index) => ({ stackOffset: start + index * WORD }));
  }
}

/** A result goes where a first argument of its type would, but its address has a register apart. */
function layOutResult(result: PassedType | undefined): Passing {
  if (!result) return { byReference: false, pieces: [] };
  if (!classify(result).byReference) return new Assigner().pass(result);
  const pieces = inWords(scalar('i64'), () => ({ register: RESULT_ADDRESS }));
  return { byReference: true, pieces };
}

/** Variadic arguments go where named ones would. */
export function layOut(signature: Signature): CallLayout {
  const assigner = new Assigner();
  const parameters = signature.parameters.map((type) => assigner.pass(type));
  const { stackSize, integers, floats } = assigner;
  const result = layOutResult(signature.result);
  return { parameters, result, stackSize, unusedRegisters: [...integers, ...floats] };
}
