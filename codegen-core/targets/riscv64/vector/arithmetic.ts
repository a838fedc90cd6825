/** Chooses the instruction for a binary operation or a comparison. */
import type { Value } from '../../../ir/instruction.js';
import { vectorTypeOf } from '../../../ir/vector-emitter.js';
import type {
  VectorBinary,
  VectorComparison,
  VectorOperation,
} from '../../../ir/vector-operations.js';
import {
  type DataElement,
  elementOf,
  type VectorType,
  withElement,
} from '../../../ir/vector-types.js';
import type { Operation } from './emitter.js';
import {
  constantOf,
  type Extension,
  fitsSigned,
  halfOperand,
  type Immediate,
  type Operand,
  operandFor,
  sourcesOf,
  splatOf,
} from './operands.js';
import { widthOf } from './shapes.js';

export type Choice = Omit<Operation, 'result'>;

/** What the choice may depend on, besides the operands. */
export interface Surroundings {
  readonly merge: Value | undefined;
  /** Whether nothing else needs the value. */
  readonly endsHere: (value: Value) => boolean;
}

interface Forms {
  readonly name: string;
  readonly immediate?: Immediate;
  /** The instruction that does it with the scalar on the left. */
  readonly reversed?: string;
}

function commutative(name: string, immediate?: Immediate): Forms {
  return { name, immediate, reversed: name };
}

export const BINARY: Readonly<Record<VectorBinary, Forms>> = {
  add: commutative('vadd', 'signed'),
  sub: { name: 'vsub', reversed: 'vrsub' },
  mul: commutative('vmul'),
  smulh: commutative('vmulh'),
  umulh: commutative('vmulhu'),
  sdiv: { name: 'vdiv' },
  udiv: { name: 'vdivu' },
  srem: { name: 'vrem' },
  urem: { name: 'vremu' },
  and: commutative('vand', 'signed'),
  or: commutative('vor', 'signed'),
  xor: commutative('vxor', 'signed'),
  shl: { name: 'vsll', immediate: 'count' },
  sar: { name: 'vsra', immediate: 'count' },
  shr: { name: 'vsrl', immediate: 'count' },
  smin: commutative('vmin'),
  smax: commutative('vmax'),
  umin: commutative('vminu'),
  umax: commutative('vmaxu'),
  fadd: commutative('vfadd'),
  fsub: { name: 'vfsub', reversed: 'vfrsub' },
  fmul: commutative('vfmul'),
  fdiv: { name: 'vfdiv', reversed: 'vfrdiv' },
  fcopysign: { name: 'vfsgnj' },
  fmin: commutative('vfmin'),
  fmax: commutative('vfmax'),
};

type Widening = readonly [mnemonic: string, left: Extension, right: Extension];

const WIDENING: Readonly<Partial<Record<VectorBinary, readonly Widening[]>>> = {
  add: [
    ['vwadd', 'sext', 'sext'],
    ['vwaddu', 'zext', 'zext'],
  ],
  sub: [
    ['vwsub', 'sext', 'sext'],
    ['vwsubu', 'zext', 'zext'],
  ],
  mul: [
    ['vwmul', 'sext', 'sext'],
    ['vwmulu', 'zext', 'zext'],
    ['vwmulsu', 'sext', 'zext'],
  ],
  // The wider format holds both operands exactly, so these too round once.
  fadd: [['vfwadd', 'fconvert', 'fconvert']],
  fsub: [['vfwsub', 'fconvert', 'fconvert']],
  fmul: [['vfwmul', 'fconvert', 'fconvert']],
};

/** The scalar, if there is one, comes first in these. */
const WIDENING_ACCUMULATION: readonly Widening[] = [
  ['vwmacc', 'sext', 'sext'],
  ['vwmaccu', 'zext', 'zext'],
  ['vwmaccsu', 'sext', 'zext'],
];

type Pair = readonly [Value, Value];

function bothOrders([left, right]: readonly Value[]): Pair[] {
  return [
    [left, right],
    [right, left],
  ];
}

function ordersFor(operation: VectorBinary, pair: Pair): Pair[] {
  const { name, reversed } = BINARY[operation];
  return name === reversed ? bothOrders(pair) : [pair];
}

function halved(type: VectorType): VectorType {
  return withElement(type, `${elementOf(type)[0]}${widthOf(type) / 2}` as DataElement);
}

function* narrowPairs(
  rows: readonly Widening[],
  orders: readonly Pair[],
): Iterable<[name: string, Operand, Operand]> {
  for (const [name, ...extensions] of rows) {
    for (const pair of orders) {
      const [left, right] = pair.map((value, index) => halfOperand(value, extensions[index]));
      if (left && right) yield [name, left, right];
    }
  }
}

function widenBoth(operation: VectorBinary, pair: Pair): Choice | undefined {
  const rows = WIDENING[operation] ?? [];
  for (const [name, left, right] of narrowPairs(rows, ordersFor(operation, pair))) {
    if (left.form !== 'v') continue;
    const type = halved(vectorTypeOf(pair[0]));
    const sources = [left.source, right.source];
    return { kind: 'widening', mnemonic: `${name}.v${right.form}`, type, sources };
  }
  return undefined;
}

function widenRight(operation: VectorBinary, pair: Pair, around: Surroundings): Choice | undefined {
  const rows = operation.endsWith('mul') ? [] : (WIDENING[operation] ?? []);
  for (const [name, extension] of rows) {
    for (const [wide, extended] of ordersFor(operation, pair)) {
      const narrow = halfOperand(extended, extension);
      if (narrow?.form !== 'v' || splatOf(wide) || !around.endsHere(extended)) continue;
      // The result may overlap the wide source, though not the other.
      const accumulator = !around.merge && around.endsHere(wide) ? wide : undefined;
      const [type, sources] = [halved(vectorTypeOf(wide)), [wide, narrow.source]];
      return { kind: 'widening', mnemonic: `${name}.wv`, type, sources, accumulator };
    }
  }
  return undefined;
}

/** These overwrite the addend or a factor, and so pay only where that needs no copy. */
function accumulate(
  subtracts: boolean,
  [addend, product]: Pair,
  { merge, endsHere }: Surroundings,
): Choice | undefined {
  const factors = endsHere(product) && sourcesOf(product, 'mul');
  if (!factors) return undefined;
  const type = vectorTypeOf(addend);
  const isFree = (value: Value): boolean =>
    merge ? value === merge : endsHere(value) && !splatOf(value);
  const rows = isFree(addend) && !subtracts ? WIDENING_ACCUMULATION : [];
  for (const [name, left, right] of narrowPairs(rows, bothOrders(factors))) {
    if (right.form !== 'v') continue;
    const [mnemonic, sources] = [`${name}.v${left.form}`, [left.source, right.source]];
    return { kind: 'widening', mnemonic, type: halved(type), sources, accumulator: addend };
  }
  // A widening product saves two extensions.
  if (splatOf(addend) || widenBoth('mul', factors as Pair)) return undefined;
  for (const [scale, other] of bothOrders(factors)) {
    if (splatOf(other) || !(isFree(addend) || isFree(other))) continue;
    const { form, source } = operandFor(scale);
    const [name, accumulator, read] = isFree(addend)
      ? [subtracts ? 'vnmsac' : 'vmacc', addend, other]
      : [subtracts ? 'vnmsub' : 'vmadd', other, addend];
    const mnemonic = `${name}.v${form}`;
    return { kind: 'lanewise', mnemonic, type, sources: [source, read], accumulator };
  }
  return undefined;
}

/** Only for integers: the scalar code rounds a floating product before it adds, and so must this. */
function multiplyAdd(
  operation: VectorBinary,
  pair: Pair,
  around: Surroundings,
): Choice | undefined {
  if (operation !== 'add' && operation !== 'sub') return undefined;
  return ordersFor(operation, pair)
    .map((order) => accumulate(operation === 'sub', order, around))
    .find(Boolean);
}

function plain(operation: VectorBinary, [left, right]: Pair): Choice {
  const { name, reversed, immediate } = BINARY[operation];
  const choice = (base: string, vector: Value, { form, source }: Operand): Choice => {
    const type = vectorTypeOf(vector);
    return { kind: 'lanewise', mnemonic: `${base}.v${form}`, type, sources: [vector, source] };
  };
  const subtrahend = operation === 'sub' ? constantOf(right) : undefined;
  if (subtrahend !== undefined && fitsSigned(-subtrahend))
    return choice('vadd', left, { form: 'i', source: String(-subtrahend) });
  if (reversed && splatOf(left) && !splatOf(right))
    return choice(reversed, right, operandFor(left, operation === 'sub' ? 'signed' : immediate));
  return choice(name, left, operandFor(right, immediate));
}

export function chooseBinary(operation: VectorBinary, pair: Pair, around: Surroundings): Choice {
  return (
    multiplyAdd(operation, pair, around) ??
    widenBoth(operation, pair) ??
    widenRight(operation, pair, around) ??
    plain(operation, pair)
  );
}

interface ComparisonForms {
  readonly name: string;
  /** The same test with the operands exchanged. */
  readonly mirror: VectorComparison;
  /** The letters of the forms that exist. */
  readonly forms: string;
  /** The same test against the next lower constant. */
  readonly lowered?: string;
}

export const COMPARISON: Readonly<Record<VectorComparison, ComparisonForms>> = {
  eq: { name: 'vmseq', mirror: 'eq', forms: 'vxi' },
  ne: { name: 'vmsne', mirror: 'ne', forms: 'vxi' },
  slt: { name: 'vmslt', mirror: 'sgt', forms: 'vx', lowered: 'vmsle' },
  sle: { name: 'vmsle', mirror: 'sge', forms: 'vxi' },
  sgt: { name: 'vmsgt', mirror: 'slt', forms: 'xi' },
  sge: { name: 'vmsge', mirror: 'sle', forms: '', lowered: 'vmsgt' },
  ult: { name: 'vmsltu', mirror: 'ugt', forms: 'vx', lowered: 'vmsleu' },
  ule: { name: 'vmsleu', mirror: 'uge', forms: 'vxi' },
  ugt: { name: 'vmsgtu', mirror: 'ult', forms: 'xi' },
  uge: { name: 'vmsgeu', mirror: 'ule', forms: '', lowered: 'vmsgtu' },
  feq: { name: 'vmfeq', mirror: 'feq', forms: 'vf' },
  fne: { name: 'vmfne', mirror: 'fne', forms: 'vf' },
  flt: { name: 'vmflt', mirror: 'fgt', forms: 'vf' },
  fle: { name: 'vmfle', mirror: 'fge', forms: 'vf' },
  fgt: { name: 'vmfgt', mirror: 'flt', forms: 'f' },
  fge: { name: 'vmfge', mirror: 'fle', forms: 'f' },
};

export function chooseComparison(operation: VectorComparison, [left, right]: Pair): Choice {
  const { name, mirror, forms, lowered } = COMPARISON[operation];
  if (splatOf(left) && !splatOf(right)) return chooseComparison(mirror, [right, left]);
  const type = vectorTypeOf(left);
  const choice = (mnemonic: string, ...sources: Choice['sources']): Choice => {
    return { kind: 'narrowing', mnemonic, type, sources };
  };
  const bound = constantOf(right);
  // Nothing lies below an unsigned zero.
  const canLower = bound !== undefined && !(bound === 0n && operation[0] === 'u');
  if (lowered && canLower && fitsSigned(bound - 1n))
    return choice(`${lowered}.vi`, left, String(bound - 1n));
  const { form, source } = operandFor(right, forms.includes('i') ? 'signed' : undefined);
  if (forms.includes(form)) return choice(`${name}.v${form}`, left, source);
  return choice(`${COMPARISON[mirror].name}.vv`, right, left);
}

export function isBinary(operation: VectorOperation): operation is VectorBinary {
  return operation in BINARY;
}

export function isComparison(operation: VectorOperation): operation is VectorComparison {
  return operation in COMPARISON;
}
