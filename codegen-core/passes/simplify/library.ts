/** Calls of the C library whose effect is known here. */
import type { Instruction, Value } from '../../ir/instruction.js';
import type { Replacement } from '../../ir/rewrite.js';
import { scalar } from '../../ir/types.js';
import { readString } from '../analysis/constant-data.js';
import { isAggregate } from '../lowering/memory-arguments.js';
import type { PassContext } from '../pass.js';
import { emitCheck } from '../sanitize/insert.js';
import { simplifyPrinting } from './printing.js';
import { constantOf, type Algebra } from './rule.js';

interface LibraryFunction {
  /** The result and the parameters: `w` is a word, and `i` an `int`. */
  readonly shape: string;
  /** The value of the call, once the code that does its work is emitted. */
  readonly fold?: (values: Value[], algebra: Algebra) => Value | undefined;
  readonly onlyReads?: boolean;
}

/** Larger sizes are not those of objects. */
const MAXIMUM_SIZE = 2n ** 40n;
/** Past this, a sanitizer's runtime does better: it also names the function and sees overlaps. */
const MAXIMUM_CHECKED_SIZE = 16;

function sizeIn(value: Value): number | undefined {
  const size = constantOf(value);
  return size !== undefined && size >= 0n && size < MAXIMUM_SIZE ? Number(size) : undefined;
}

/** Copies or clears a block without a call. A sanitizer's runtime then does not get to check it. */
function fill(
  algebra: Algebra,
  to: Value,
  from: Value | undefined,
  size: number,
): Value | undefined {
  const { sanitizer } = algebra.context;
  if (algebra.function.attributes.isSanitized && sanitizer?.checksBuiltins) {
    if (size > MAXIMUM_CHECKED_SIZE) return undefined;
    if (from) emitCheck(algebra, sanitizer, { op: 'checkRead', address: from, size, alignment: 1 });
    emitCheck(algebra, sanitizer, { op: 'checkWrite', address: to, size, alignment: 1 });
  }
  if (from) algebra.copyMemory(to, from, size, 1);
  else algebra.clearMemory(to, size, 1);
  return to;
}

function memcpy([to, from, count]: Value[], algebra: Algebra): Value | undefined {
  const size = sizeIn(count);
  return size === undefined ? undefined : fill(algebra, to, from, size);
}

function memset([to, filler, count]: Value[], algebra: Algebra): Value | undefined {
  const size = constantOf(filler) === 0n ? sizeIn(count) : undefined;
  return size === undefined ? undefined : fill(algebra, to, undefined, size);
}

function strcpy([to, from]: Value[], algebra: Algebra): Value | undefined {
  const text = readString(from, algebra.context);
  return text && fill(algebra, to, from, text.length + 1);
}

function strlen([address]: Value[], algebra: Algebra): Value | undefined {
  const text = readString(address, algebra.context);
  return text && algebra.constant(address.type, text.length);
}

function strcmp(addresses: Value[], algebra: Algebra): Value | undefined {
  const [left, right] = addresses.map((address) => readString(address, algebra.context));
  return left && right && algebra.constant('i32', Buffer.compare(left, right));
}

const FUNCTIONS: ReadonlyMap<string, LibraryFunction> = new Map([
  ['memcpy', { shape: 'wwww', fold: memcpy }],
  ['memset', { shape: 'wwiw', fold: memset }],
  ['strcpy', { shape: 'www', fold: strcpy }],
  ['strlen', { shape: 'ww', fold: strlen, onlyReads: true }],
  ['strcmp', { shape: 'iww', fold: strcmp, onlyReads: true }],
  ['strncmp', { shape: 'iwww', onlyReads: true }],
  ['memcmp', { shape: 'iwww', onlyReads: true }],
  ['strchr', { shape: 'wwi', onlyReads: true }],
  ['strrchr', { shape: 'wwi', onlyReads: true }],
  ['memchr', { shape: 'wwiw', onlyReads: true }],
]);

const ROUNDING: ReadonlySet<string> = new Set([
  'floor',
  'ceil',
  'trunc',
  'round',
  'rint',
  'nearbyint',
]);

/** A `float` rounds to a whole number that a `float` holds. */
function roundAsFloat(
  { type, operands }: Instruction,
  name: string,
  algebra: Algebra,
): Value | undefined {
  const narrow =
    operands.length === 2 && operands[1].op === 'fconvert' ? operands[1].operands[0] : undefined;
  if (type !== 'f64' || narrow?.type !== 'f32' || !algebra.canCall(`${name}f`)) return undefined;
  const signature = { parameters: [scalar('f32')], result: scalar('f32') };
  return algebra.convert(
    'fconvert',
    type,
    algebra.call(algebra.address(`${name}f`), [narrow], { signature }),
  );
}

function builtinCalledBy(
  { operands: [callee], site }: Instruction,
  context: PassContext,
): string | undefined {
  const isDirect = callee.op === 'address' && !site.registers;
  return isDirect && context.isBuiltin(callee.symbol) ? callee.symbol : undefined;
}

/** The function of `<string.h>` that is called, if the call has the types that it needs. */
export function stringFunctionOf(call: Instruction, context: PassContext): string | undefined {
  const name = builtinCalledBy(call, context);
  const shape = name && FUNCTIONS.get(name)?.shape;
  const [callee, ...values] = call.operands;
  // A tail call has no value of its own.
  const { result } = call.site.signature;
  if (!shape || !result || isAggregate(result)) return undefined;
  const letter = ({ type }: { type: string }): string =>
    type === callee.type ? 'w' : type === 'i32' ? 'i' : '?';
  return [result, ...values].map(letter).join('') === shape ? name : undefined;
}

export function simplifyLibraryCall(call: Instruction, algebra: Algebra): Replacement {
  const name = builtinCalledBy(call, algebra.context);
  if (!name) return undefined;
  const values = call.operands.slice(1);
  if (algebra.isUnused(call) && simplifyPrinting(name, values, algebra)) return 'drop';
  if (ROUNDING.has(name)) return roundAsFloat(call, name, algebra);
  if (!stringFunctionOf(call, algebra.context)) return undefined;
  const { onlyReads, fold } = FUNCTIONS.get(name)!;
  if (onlyReads && !algebra.function.attributes.isSanitized)
    call.detail = { ...call.site, effects: 'reads' };
  return fold?.(values, algebra);
}
