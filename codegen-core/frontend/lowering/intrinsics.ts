import type { Value } from '../../ir/instruction.js';
import type { Intrinsic } from '../tree/expression.js';
import type { Lowering } from './context.js';
import { lowerValue, noValue } from './expressions.js';
import { passedTypeOf, valueTypeOf } from './types.js';
import { lowerShuffle, lowerShuffleVector, lowerVectorConversion } from './vectors.js';

export function lowerIntrinsic(lowering: Lowering, call: Intrinsic): Value {
  const { name, operands, type } = call;
  const { builder } = lowering;
  const values = operands.map((operand) => lowerValue(lowering, operand));
  const [first, second] = values;
  switch (name) {
    case 'clz':
    case 'ctz':
    case 'popcount':
    case 'bswap':
    case 'fabs':
      return builder.unary(name, first);
    case 'fcopysign':
      return builder.binary(name, first, second);
    case 'funordered':
      return builder.compare(name, first, second);
    case 'bitcast':
      return builder.convert(name, valueTypeOf(type), first);
    case 'expect':
      return first;
    case 'isConstant':
      return builder.emit(name, 'i32', [first]);
    case 'shuffle':
      return lowerShuffle(lowering, call, values);
    case 'shuffleVector':
      return lowerShuffleVector(lowering, call, values);
    case 'convertVector':
      return lowerVectorConversion(lowering, call, first);
    case 'alloca':
      return builder.alloca(first, Number(second.value));
    case 'vaArg':
      return builder.vaArg(first, passedTypeOf(type));
    case 'stackSave':
    case 'frameAddress':
    case 'returnAddress':
      return builder[name]();
    case 'enterScope':
    case 'leaveScope':
      for (const address of values) builder.emit(name, 'void', [address]);
      return noValue(lowering);
    case 'stackRestore':
    case 'vaStart':
    case 'trap':
    case 'unreachable':
      builder[name](first);
      return noValue(lowering);
  }
}
