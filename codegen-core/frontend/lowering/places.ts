/** Where the object lies that an expression stands for. */
import type { Value } from '../../ir/instruction.js';
import { alignmentAt } from '../../ir/types.js';
import type { Variable } from '../tree/entity.js';
import type { Dereference, Expression } from '../tree/expression.js';
import { alignmentOf, isNumberLike, isUnion } from '../types/properties.js';
import type { BitField, Type } from '../types/type.js';
import { applyOperator } from './arithmetic.js';
import { alignmentOfVariable, type Lowering } from './context.js';
import { lowerValue } from './expressions.js';
import { lowerInitializer } from './initializers.js';
import { store } from './memory.js';

export interface Place {
  readonly address: Value;
  readonly type: Type;
  readonly alignment: number;
  /** Its type says nothing about what it overlaps: it is in a union, or `may_alias`. */
  readonly mayAlias: boolean;
  readonly bitField: BitField | undefined;
}

function mayAlias(type: Type): boolean {
  if (type.mayAlias || type.kind === 'vector') return true;
  return type.kind === 'record' && (type.record.mayAlias || isUnion(type));
}

export function placeAt(address: Value, type: Type, alignment = alignmentOf(type)): Place {
  return { address, type, alignment, mayAlias: mayAlias(type), bitField: undefined };
}

export function placeOfVariable(lowering: Lowering, variable: Variable): Place {
  return placeAt(lowering.addressOf(variable), variable.type, alignmentOfVariable(variable));
}

export function placeWithin(
  { builder }: Lowering,
  whole: Place,
  { offset, type, bitField }: { offset: number; type: Type; bitField?: BitField },
): Place {
  return {
    address: builder.offset(whole.address, offset),
    type,
    alignment: alignmentAt(whole.alignment, offset),
    mayAlias: whole.mayAlias || mayAlias(type),
    bitField,
  };
}

/** An element of an array keeps what is known of the array: it may be packed, or in a union. */
function placeOfTarget(lowering: Lowering, { operand, type }: Dereference): Place {
  const start = operand.kind === 'binary' ? operand.left : operand;
  if (start.kind !== 'address') return placeAt(lowerValue(lowering, operand), type);
  const whole = lowerPlace(lowering, start.operand);
  const address =
    operand.kind === 'binary'
      ? applyOperator(
          lowering,
          operand.operator,
          whole.address,
          lowerValue(lowering, operand.right),
          operand.type,
        )
      : whole.address;
  const alignment = Math.min(whole.alignment, alignmentOf(type));
  return {
    address,
    type,
    alignment,
    mayAlias: whole.mayAlias || mayAlias(type),
    bitField: undefined,
  };
}

/** What is no lvalue gets a temporary place. */
export function lowerPlace(lowering: Lowering, expression: Expression): Place {
  const { builder, symbols } = lowering;
  const { type } = expression;
  switch (expression.kind) {
    case 'reference': {
      const { entity } = expression;
      if (entity.kind === 'variable')
        return placeAt(lowering.addressOf(entity), type, alignmentOfVariable(entity));
      if (entity.captures.length > 0) lowering.sorry('the address of a nested function');
      return placeAt(builder.address(symbols.use(entity)), type);
    }
    case 'dereference':
      return placeOfTarget(lowering, expression);
    case 'member':
      return placeWithin(lowering, lowerPlace(lowering, expression.operand), expression);
    case 'string':
      return placeAt(builder.address(symbols.string(expression)), type);
    case 'literal':
      lowerInitializer(lowering, expression.variable, expression.initializer);
      return placeOfVariable(lowering, expression.variable);
  }
  const value = lowerValue(lowering, expression);
  if (!isNumberLike(type)) return placeAt(value, type);
  const place = placeAt(lowering.temporary(type), type);
  store(lowering, place, value);
  return place;
}
