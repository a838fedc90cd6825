import type { CallSite, Value } from '../../ir/instruction.js';
import { neverReturns, returnsTwice } from '../builtins/library.js';
import { calledFunction } from '../semantics/calls.js';
import { hasAttribute } from '../tree/attribute.js';
import type { Call } from '../tree/expression.js';
import type { FunctionType, PointerType } from '../types/type.js';
import type { Lowering } from './context.js';
import { lowerValue } from './expressions.js';
import { signatureOf } from './types.js';

export function lowerCall(lowering: Lowering, { callee, operands, type, at }: Call): Value {
  const { builder, session } = lowering;
  const { parameters, isVariadic } = (callee.type as PointerType).target as FunctionType;
  const entity = calledFunction(callee);
  const has = (name: string): boolean =>
    entity !== undefined && hasAttribute(entity.attributes, name);
  const libraryName = entity?.linkage === 'external' ? entity.name : '';
  const site: CallSite = {
    signature: signatureOf(
      type,
      operands.map((operand) => operand.type),
      isVariadic ? parameters!.length : undefined,
    ),
    returnsTwice: has('returns_twice') || returnsTwice(libraryName),
    effects:
      has('noreturn') || type.kind === 'void'
        ? undefined
        : has('const')
          ? 'none'
          : has('pure')
            ? 'reads'
            : undefined,
  };
  const target = lowerValue(lowering, callee);
  const values = operands.map((operand) => lowerValue(lowering, operand));
  lowering.moveTo(at);
  const result = builder.call(target, values, site);
  if (has('noreturn') || neverReturns(session, libraryName)) builder.unreachable();
  return result;
}
