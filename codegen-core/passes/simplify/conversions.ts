import type { Value } from '../../ir/instruction.js';
import { bitsOf, type IntegerType, sizeOf, type ValueType } from '../../ir/types.js';
import { isNonNegative, signedWidth, unsignedWidth } from '../../ir/widths.js';
import { involution } from './arithmetic.js';
import { sameWithin } from './bits.js';
import type { Rule, Rules } from './rule.js';

const narrowing: Rule = ({ op, operands: [operand] }, algebra) => {
  const width = op.endsWith('8') ? 8 : 16;
  const signed = op.startsWith('s');
  if ((signed ? signedWidth(operand) : unsignedWidth(operand)) <= width) return operand;
  const simpler = sameWithin(operand, (1n << BigInt(width)) - 1n);
  return simpler === operand ? undefined : algebra.emit(op, operand.type, [simpler]);
};

/** Where both would do, `sext` is the canonical extension. */
const extension: Rule = ({ op, operands: [operand], type }, algebra) => {
  const [source] = operand.operands;
  const wide = type as IntegerType;
  if (operand.op === op || operand.op === 'zext')
    return algebra.convert(operand.op as 'zext', wide, source);
  if (operand.op === 'trunc' && source.type === type) {
    const width = op === 'sext' ? signedWidth(source) : unsignedWidth(source);
    if (width <= bitsOf(operand.type)) return source;
  }
  if (op === 'sext') return undefined;
  const right = algebra.constant(operand.type, 0);
  const isNatural = isNonNegative(operand) || algebra.decide({ op: 'sge', left: operand, right });
  return isNatural ? algebra.convert('sext', wide, operand) : undefined;
};

function isExtension({ op }: Value): boolean {
  return op === 'sext' || op === 'zext';
}

const trunc: Rule = ({ operands: [operand], type }, algebra) => {
  const narrow = type as IntegerType;
  const { op, operands } = operand;
  if (isExtension(operand) || op === 'trunc')
    return algebra.resize(operands[0], narrow, op === 'sext');
  const simpler = sameWithin(operand, (1n << BigInt(bitsOf(type))) - 1n);
  if (simpler !== operand) return algebra.convert('trunc', narrow, simpler);
  // In these, low bits depend only on low bits.
  const isModular =
    op === 'add' || op === 'sub' || op === 'mul' || op === 'and' || op === 'or' || op === 'xor';
  const narrowsFreely = (value: Value): boolean => value.op === 'const' || isExtension(value);
  if (!isModular || !operands.every(narrowsFreely) || !algebra.hasOneUse(operand)) return undefined;
  const [left, right] = operands.map((value) => algebra.convert('trunc', narrow, value));
  return algebra.binary(op, left, right);
};

const fconvert: Rule = ({ operands: [operand], type }, algebra) => {
  const [source] = operand.operands;
  if (operand.op !== 'fconvert' || sizeOf(source.type) > sizeOf(operand.type)) return undefined;
  return source.type === type ? source : algebra.convert('fconvert', type as ValueType, source);
};

export const CONVERSIONS: Rules = {
  sext8: narrowing,
  zext8: narrowing,
  sext16: narrowing,
  zext16: narrowing,
  sext: extension,
  zext: extension,
  trunc,
  fconvert,
  bitcast: involution,
};
