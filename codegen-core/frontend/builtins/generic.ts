/** The table of built-ins that no prototype describes, and those that only ask about an operand. */
import { evaluate } from '../constants/evaluate.js';
import { decay, promotedArgumentType } from '../semantics/conversions.js';
import { pointedText, stringOfText } from '../semantics/literals.js';
import { toByteText } from '../source/encoding.js';
import { intrinsic, isConstant, numeral } from '../tree/build.js';
import type { Expression } from '../tree/expression.js';
import { isReal, isUnion } from '../types/properties.js';
import { hasQualifier, type Type } from '../types/type.js';
import { atomicBuiltins } from './atomics.js';
import { constantOperand, type GenericBuiltin, taking, type Use } from './builtin.js';
import { floatingBuiltins } from './floating.js';
import { overflowBuiltins } from './overflow.js';
import { typeGenericCall } from './tgmath.js';
import { variadicBuiltins } from './variadic.js';
import { vectorBuiltins } from './vectors.js';

const typeClasses: Partial<Record<Type['kind'], number>> = {
  void: 0,
  integer: 1,
  pointer: 5,
  floating: 8,
  complex: 9,
  record: 12,
};

function classifyType({ session }: Use, operand: Expression): Expression {
  const type = promotedArgumentType(session.types, decay(session, operand).type);
  return numeral(session.types.int, isUnion(type) ? 13 : (typeClasses[type.kind] ?? -1));
}

/** Whether computing it can neither be noticed nor fault. */
function isHarmless(value: Expression): boolean {
  switch (value.kind) {
    case 'constant':
      return true;
    case 'reference':
      return !hasQualifier(value.type, 'volatile') && !hasQualifier(value.type, '_Atomic');
    case 'convert':
    case 'unary':
      return isHarmless(value.operand);
    case 'binary':
    case 'logical':
      return (
        isHarmless(value.left) &&
        isHarmless(value.right) &&
        (!'/%'.includes(value.operator) || isConstant(value.right))
      );
    default:
      return false;
  }
}

/** When optimizing, the answer waits until calls have been inlined. */
function isKnownConstant({ session, needsConstant }: Use, operand: Expression): Expression {
  const { int } = session.types;
  const value = decay(session, operand);
  if (isConstant(value) || pointedText(value) !== undefined) return numeral(int, 1);
  if (!session.language.isOptimizing || !isReal(value.type)) return numeral(int, 0);
  const known = evaluate(value);
  if (known || needsConstant || !isHarmless(value))
    return numeral(int, Number(!!known && !known.anchor));
  return intrinsic('isConstant', int, value);
}

/** "Unknown" is always a right answer: no bound from above, and none from below. */
function objectSize(use: Use, _: Expression, kind: Expression): Expression {
  return numeral(use.session.types.size, constantOperand(use, kind) < 2n ? -1 : 0);
}

function text({ session }: Use, bytes: string): Expression {
  return decay(session, stringOfText(session, bytes));
}

const builtins = new Map(
  Object.entries({
    __builtin_constant_p: taking(1, isKnownConstant),
    __builtin_classify_type: taking(1, classifyType),
    __builtin_object_size: taking(2, objectSize),
    __builtin_dynamic_object_size: taking(2, objectSize),
    __builtin_LINE: taking(0, ({ session, at }) =>
      numeral(session.types.int, session.sources.lineOf(at).line),
    ),
    __builtin_FILE: taking(0, (use) =>
      text(use, toByteText(use.session.sources.lineOf(use.at).file)),
    ),
    __builtin_FUNCTION: taking(0, (use) => text(use, use.function?.name ?? '')),
    __builtin_tgmath: taking([3, Infinity], typeGenericCall),
    ...variadicBuiltins,
    ...floatingBuiltins,
    ...overflowBuiltins,
    ...vectorBuiltins,
    ...atomicBuiltins,
  }),
);

/** The atomic ones may also be written with the size of their object, as in `__sync_fetch_and_add_4`. */
export function genericBuiltin(name: string): GenericBuiltin | undefined {
  const stem = name.replace(/_(?:[1248]|16)$/, '');
  return stem === name ? builtins.get(name) : (builtins.get(`${stem}_n`) ?? builtins.get(stem));
}
