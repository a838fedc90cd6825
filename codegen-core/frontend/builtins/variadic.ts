/** The built-ins behind `<stdarg.h>`. A `va_list` may be any type but an array. */
import { assignment } from '../semantics/assignment.js';
import { promotedArgumentType } from '../semantics/conversions.js';
import { reject } from '../semantics/reject.js';
import type { Session } from '../session.js';
import type { Position } from '../source/source-map.js';
import { addressOf, convert, intrinsic, numeral } from '../tree/build.js';
import { type Expression, isLvalue } from '../tree/expression.js';
import { hasVariableSize, isComplete, sizeOf } from '../types/properties.js';
import { quoted } from '../types/spelling.js';
import { type Type, unqualified } from '../types/type.js';
import { type Builtins, taking, type Use } from './builtin.js';

function listAddress(session: Session, list: Expression, macro: string, at: Position): Expression {
  const isList = isLvalue(list) && (list.type.kind === 'pointer' || list.type.kind === 'record');
  if (!isList) reject(session, at, `first argument to '${macro}' not of type 'va_list'`);
  return addressOf(session.types, list);
}

export function vaArg(session: Session, list: Expression, type: Type, at: Position): Expression {
  if (!isComplete(type) || type.kind === 'function') {
    reject(session, at, `second argument to 'va_arg' is of incomplete type ${quoted(type)}`);
  }
  if (hasVariableSize(type)) session.reporter.sorry(at, "'va_arg' of a type of variable size");
  const passed = promotedArgumentType(session.types, type);
  if (sizeOf(passed) !== sizeOf(type)) {
    session.reporter.warning(
      at,
      `${quoted(type)} is promoted to ${quoted(passed)} when passed through '...'`,
    );
  }
  return convert(
    intrinsic('vaArg', passed, listAddress(session, list, 'va_arg', at)),
    unqualified(type),
  );
}

/** The value is never used: the body of such a function is dropped. */
function argumentPack(use: Use): Expression {
  if (!use.function?.type.isVariadic)
    reject(use.session, use.at, `invalid use of '${use.name} ()'`);
  use.function.forwardsArguments = true;
  return numeral(use.session.types.int, 0);
}

export const variadicBuiltins: Builtins = {
  __builtin_va_start: taking(2, ({ session, at, function: owner }, list) => {
    if (!owner?.type.isVariadic)
      reject(session, at, "'va_start' used in function with fixed arguments");
    return intrinsic('vaStart', session.types.void, listAddress(session, list, 'va_start', at));
  }),
  __builtin_va_end: taking(1, ({ session, at }, list) =>
    convert(listAddress(session, list, 'va_end', at), session.types.void),
  ),
  __builtin_va_copy: taking(2, ({ session, at }, to, from) =>
    convert(assignment(session, to, from, at), session.types.void),
  ),
  __builtin_va_arg_pack: taking(0, argumentPack),
  __builtin_va_arg_pack_len: taking(0, argumentPack),
};
