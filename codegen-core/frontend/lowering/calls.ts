import type { CallSite, Value } from '../../ir/instruction.js';
import { neverReturns, returnsTwice } from '../builtins/library.js';
import { calledFunction } from '../semantics/calls.js';
import { type Attribute, hasAttribute } from '../tree/attribute.js';
import type { Call } from '../tree/expression.js';
import { isNumberLike } from '../types/properties.js';
import type { FunctionType, PointerType } from '../types/type.js';
import type { Lowering } from './context.js';
import { lowerValue } from './expressions.js';
import { signatureOf } from './types.js';

function effectsOf(attributes: readonly Attribute[]): CallSite['effects'] {
  if (hasAttribute(attributes, 'noreturn')) return undefined;
  if (hasAttribute(attributes, 'const')) return 'none';
  return hasAttribute(attributes, 'pure') ? 'reads' : undefined;
}

export function lowerCall(lowering: Lowering, { callee, operands, type, at }: Call): Value {
  const { builder, session, symbols } = lowering;
  const { parameters, isVariadic } = (callee.type as PointerType).target as FunctionType;
  const entity = calledFunction(callee);
  const { attributes = [], captures = [] } = entity ?? {};
  const libraryName = entity?.linkage === 'external' ? entity.name : '';
  const types = [
    ...captures.map(() => session.types.voidPointer),
    ...operands.map((operand) => operand.type),
  ];
  const site: CallSite = {
    signature: signatureOf(
      type,
      types,
      isVariadic ? captures.length + parameters!.length : undefined,
    ),
    returnsTwice: hasAttribute(attributes, 'returns_twice') || returnsTwice(libraryName),
    // An aggregate travels through memory, which the IR's effects would deny.
    effects:
      captures.length === 0 && [type, ...types].every(isNumberLike)
        ? effectsOf(attributes)
        : undefined,
  };
  const target = entity ? builder.address(symbols.use(entity)) : lowerValue(lowering, callee);
  const values = captures.map((variable) => lowering.addressOf(variable));
  for (const operand of operands) values.push(lowerValue(lowering, operand));
  lowering.moveTo(at);
  const result = builder.call(target, values, site);
  if (hasAttribute(attributes, 'noreturn') || neverReturns(session, libraryName))
    builder.unreachable();
  return result;
}
