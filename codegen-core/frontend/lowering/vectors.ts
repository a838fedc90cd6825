/** Operators on vectors, as one scalar operation for each element. */
import type { Value } from '../../ir/instruction.js';
import { type Binary, isComparison, type Unary } from '../tree/expression.js';
import { sizeOf } from '../types/properties.js';
import type { ComplexType, Type, VectorType } from '../types/type.js';
import { applyOperator, applyUnary } from './arithmetic.js';
import type { Lowering } from './context.js';
import { lowerValue } from './expressions.js';
import { load, store } from './memory.js';
import { type Place, placeAt, placeWithin } from './places.js';
import { valueTypeOf } from './types.js';

function elementPlace(lowering: Lowering, address: Value, whole: Type, index: number): Place {
  const type = whole.kind === 'vector' ? whole.element : (whole as ComplexType).part;
  return placeWithin(lowering, placeAt(address, whole), { type, offset: index * sizeOf(type) });
}

/** A new vector or complex number. */
export function assemble(lowering: Lowering, type: Type, element: (index: number) => Value): Value {
  const address = lowering.temporary(type);
  for (let index = 0; index < (type.kind === 'vector' ? type.length : 2); index++) {
    const value = element(index);
    store(lowering, elementPlace(lowering, address, type, index), value);
  }
  return address;
}

export function lowerVectorUnary(lowering: Lowering, { operator, operand, type }: Unary): Value {
  const source = lowerValue(lowering, operand);
  return assemble(lowering, type, (index) => {
    const place = elementPlace(lowering, source, type, index);
    return applyUnary(lowering, operator as '-' | '~', load(lowering, place), place.type);
  });
}

/** A comparison gives -1 where it holds. */
export function lowerVectorBinary(
  lowering: Lowering,
  { operator, left, right, type }: Binary,
): Value {
  const { builder } = lowering;
  const sources = [lowerValue(lowering, left), lowerValue(lowering, right)];
  const { element } = left.type as VectorType;
  return assemble(lowering, type, (index) => {
    const [first, second] = sources.map((source) =>
      load(lowering, elementPlace(lowering, source, left.type, index)),
    );
    const result = applyOperator(lowering, operator, first, second, element);
    if (!isComparison(operator)) return result;
    return builder.unary(
      'neg',
      builder.resize(result, valueTypeOf((type as VectorType).element), false),
    );
  });
}
