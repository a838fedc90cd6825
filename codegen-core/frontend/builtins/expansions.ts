/** The known functions that need no call, by their family. */
import { encode, encodeNotANumber, infinity } from '../constants/floating.js';
import { calledFunction, callRuntime } from '../semantics/calls.js';
import { negateComplex } from '../semantics/complex.js';
import { pointedText } from '../semantics/literals.js';
import {
  addressOf,
  assign,
  binary,
  conditional,
  constant,
  convert,
  dereference,
  intrinsic,
  nothing,
  numeral,
  partOf,
  reference,
  sequence,
  share,
  unary,
  withoutPlace,
} from '../tree/build.js';
import { Variable } from '../tree/entity.js';
import type { Call, Expression } from '../tree/expression.js';
import { areCompatible } from '../types/compatibility.js';
import { sizeOf, widthOf } from '../types/properties.js';
import {
  arrayOf,
  type FloatingType,
  type FunctionType,
  Qualifier,
  type Type,
} from '../types/type.js';
import { constantOperand, misuse, type Use } from './builtin.js';
import { isFinite } from './floating.js';
import { knownFunction } from './library.js';
import { overflowStoring } from './overflow.js';

/** The operands have their parameters' types, and the result is converted. Nothing keeps the call. */
type Expansion = (use: Use & { type: Type }, ...operands: Expression[]) => Expression | undefined;

/** Room for any C library's `jmp_buf`. */
const jumpBufferWords = 128;

const absolute: Expansion = ({ session }, operand) =>
  share(operand, (value) =>
    conditional(
      binary('<', value, numeral(value.type, 0), session.types.int),
      unary('-', value),
      value,
    ),
  );

const findFirstSet: Expansion = (_, operand) =>
  share(operand, (value) => {
    const position = binary('+', intrinsic('ctz', value.type, value), numeral(value.type, 1));
    return conditional(value, position, value);
  });

/** The bits that differ from the sign, moved up by one, with a 1 below to end the count. */
const redundantSignBits: Expansion = (_, operand) =>
  share(operand, (value) => {
    const number = (count: number): Expression => numeral(value.type, count);
    const differing = binary('^', value, binary('>>', value, number(widthOf(value.type) - 1)));
    return intrinsic('clz', value.type, binary('|', binary('<<', differing, number(1)), number(1)));
  });

const swapBytes: Expansion = ({ session, type }, value) => {
  const { types } = session;
  if (sizeOf(type) >= types.int.size) return intrinsic('bswap', type, value);
  const wide = types.withSignedness(types.int, false);
  const swapped = intrinsic('bswap', wide, convert(value, wide));
  return binary('>>', swapped, numeral(wide, wide.bits - widthOf(type)));
};

const infinite: Expansion = ({ type }) =>
  constant(type, encode((type as FloatingType).format, infinity));

function notANumber(isQuiet: boolean): Expansion {
  return ({ session, type, name, at }, text) => {
    const payload = pointedText(text)?.replace(/^0(?=\d)/, '0o');
    if (payload !== undefined && /^(?:\d*|0x[\da-f]+|0o[0-7]+)$/i.test(payload)) {
      return constant(
        type,
        encodeNotANumber((type as FloatingType).format, isQuiet, BigInt(payload)),
      );
    }
    return isQuiet
      ? undefined
      : session.reporter.sorry(at, `'${name}' of anything but a number in quotes`);
  };
}

const allocate: Expansion = (use, size, bits) => {
  const { types } = use.session;
  const asked = bits ? Number(constantOperand(use, bits)) / 8 : 0;
  if (bits && !(asked >= 1 && Number.isInteger(Math.log2(asked)))) misuse(use, 'invalid alignment');
  const alignment = numeral(types.size, Math.max(asked, types.layout.biggestAlignment));
  return intrinsic('alloca', use.type, size, alignment);
};

/** Only the current frame can be found, and 0 says so for the others, as gcc's manual allows. */
function frameQuery(name: 'frameAddress' | 'returnAddress'): Expansion {
  return (use, level) =>
    constantOperand(use, level) === 0n ? intrinsic(name, use.type) : numeral(use.type, 0);
}

/** The five words of the buffer cannot hold what the C library saves, so the first points to that. */
function savedState({ session }: Use, buffer: Expression): Expression {
  const pointer = { ...session.types.voidPointer, mayAlias: true };
  return dereference(convert(buffer, session.types.pointerTo(pointer)), pointer);
}

const setJump: Expansion = (use, buffer) => {
  const { session, at, type } = use;
  const state = new Variable('', arrayOf(session.types.long, jumpBufferWords), at, 'none');
  const address = addressOf(session.types, reference(state), session.types.void);
  return callRuntime(session, '_setjmp', type, [assign(savedState(use, buffer), address)], at);
};

const longJump: Expansion = (use, buffer, value) => {
  const { session, at, type } = use;
  // libhwasan's `_setjmp` saves in a format of its own, and it has no `_longjmp` to match.
  const name = session.language.sanitizer === 'hwaddress' ? 'longjmp' : '_longjmp';
  const jump = callRuntime(session, name, type, [savedState(use, buffer), value], at);
  return sequence([jump], intrinsic('unreachable', type));
};

const power: Expansion = ({ session, type, at }, ...operands) => {
  const mode = { f32: 'sf', f64: 'df', f128: 'tf' }[(type as FloatingType).format];
  return callRuntime(session, `__powi${mode}2`, type, operands, at);
};

function isSamePointer(first: Expression, second: Expression): boolean {
  if (first.kind === 'convert' && first.operand.type.kind === 'pointer')
    return isSamePointer(first.operand, second);
  if (second.kind === 'convert' && second.operand.type.kind === 'pointer')
    return isSamePointer(first, second.operand);
  if (first.kind === 'address' && second.kind === 'address')
    return isSamePointer(first.operand, second.operand);
  const isNamed = first.kind === 'reference' && second.kind === 'reference';
  return isNamed && first.entity === second.entity && !(first.type.qualifiers & Qualifier.volatile);
}

const firstOperand: Expansion = (_, first, ...rest) => sequence(rest, first);

const expansions: Readonly<Record<string, Expansion | undefined>> = {
  abs: absolute,
  labs: absolute,
  llabs: absolute,
  imaxabs: absolute,
  ffs: findFirstSet,
  ffsl: findFirstSet,
  ffsll: findFirstSet,
  clz: (_, value) => intrinsic('clz', value.type, value),
  ctz: (_, value) => intrinsic('ctz', value.type, value),
  popcount: (_, value) => intrinsic('popcount', value.type, value),
  parity: (_, value) =>
    binary('&', intrinsic('popcount', value.type, value), numeral(value.type, 1)),
  clrsb: redundantSignBits,
  ...Object.fromEntries([16, 32, 64, 128].map((bits) => [`bswap${bits}`, swapBytes])),
  ...Object.fromEntries(
    ['sadd', 'ssub', 'smul', 'uadd', 'usub', 'umul'].map((stem) => [
      `${stem}_overflow`,
      overflowStoring,
    ]),
  ),
  fabs: ({ type }, value) => intrinsic('fabs', type, value),
  copysign: ({ type }, value, sign) => intrinsic('fcopysign', type, value, sign),
  finite: isFinite,
  inf: infinite,
  huge_val: infinite,
  nan: notANumber(true),
  nans: notANumber(false),
  powi: power,
  creal: (_, value) => partOf(value, 0),
  cimag: (_, value) => partOf(value, 1),
  conj: (_, value) => negateComplex(value, true),
  strlen: ({ type }, text) => {
    const length = pointedText(text)?.length;
    return length === undefined ? undefined : numeral(type, length);
  },
  // gcc drops a copy onto itself even at -O0, so its sanitizer sees no overlap there.
  strcpy: (_, to, from) => (isSamePointer(to, from) ? to : undefined),
  alloca: allocate,
  alloca_with_align: allocate,
  trap: ({ type }) => intrinsic('trap', type),
  unreachable: ({ type }) => intrinsic('unreachable', type),
  expect: ({ type }, value, likely) => intrinsic('expect', type, value, likely),
  expect_with_probability: firstOperand,
  assume_aligned: firstOperand,
  extract_return_addr: firstOperand,
  frob_return_addr: firstOperand,
  prefetch: ({ session }, ...operands) => sequence(operands, nothing(session.types)),
  frame_address: frameQuery('frameAddress'),
  return_address: frameQuery('returnAddress'),
  setjmp: setJump,
  longjmp: longJump,
};

/** `typeOf` gives a known function's type: one declared with another is somebody else's. */
export function expandLibraryCall(
  session: Use['session'],
  call: Call,
  typeOf: (name: string) => FunctionType | undefined,
): Expression {
  const entity = calledFunction(call.callee);
  if (entity?.linkage !== 'external') return call;
  const { name } = entity;
  const expansion = expansions[knownFunction(session, name)?.family ?? ''];
  const known = expansion && typeOf(name);
  if (!known || !areCompatible(known, entity.type)) return call;
  const { operands, type, at } = call;
  const fits = known.parameters!.every(
    (each, index) => operands[index] && areCompatible(each, operands[index].type),
  );
  const expanded = fits ? expansion({ session, name, at, type }, ...operands) : undefined;
  return expanded ? withoutPlace(convert(expanded, type)) : call;
}
