/** Which instructions have a vector form. */
import type { Instruction } from '../../ir/instruction.js';
import { isPure } from '../../ir/traits.js';
import { sizeOf } from '../../ir/types.js';
import { isVectorInstruction } from '../../ir/vector-operations.js';
import { isVector } from '../../ir/vector-types.js';
import type { PassContext } from '../pass.js';
import { Missed } from './missed.js';

type Mathematics = 'fmin' | 'fmax' | 'fsqrt';

/** The operation that a call of the C library stands for, whatever it does to `errno`. */
export function libraryOperation({ op, type, operands }: Instruction): Mathematics | undefined {
  if (op !== 'call' || operands[0].op !== 'address') return undefined;
  const suffixes = type === 'f32' ? 'f|f32' : '|f64|f32x';
  const name = new RegExp(`^(fmin|fmax|sqrt)(?:${suffixes})$`).exec(operands[0].symbol)?.[1];
  const values = operands.slice(1);
  const isTyped =
    (type === 'f32' || type === 'f64') &&
    values.length === (name === 'sqrt' ? 1 : 2) &&
    values.every((value) => value.type === type);
  if (!isTyped) return undefined;
  return name === 'sqrt' ? 'fsqrt' : (name as Mathematics | undefined);
}

export function mathematicsOf(call: Instruction, context: PassContext): Mathematics | undefined {
  const operation = libraryOperation(call);
  return operation && context.isBuiltin(call.operands[0].symbol) ? operation : undefined;
}

function faultInCall(call: Instruction, context: PassContext): string | undefined {
  const [callee] = call.operands;
  const operation = mathematicsOf(call, context);
  if (callee.op !== 'address') return 'the loop calls a function through a pointer';
  if (!operation) return `the loop calls '${callee.symbol}'`;
  const setsErrno = operation === 'fsqrt' && context.isOn('math-errno', true);
  return setsErrno ? `'${callee.symbol}' may set errno, without -fno-math-errno` : undefined;
}

function faultIn(instruction: Instruction, context: PassContext): string | undefined {
  const { op, type, operands, access } = instruction;
  if (isVectorInstruction(instruction) || isVector(type)) return 'the loop already uses vectors';
  if (op === 'call') return faultInCall(instruction, context);
  if ([instruction, ...operands].some((value) => sizeOf(value.type) > 8))
    return 'the loop uses a 128-bit type';
  switch (op) {
    case 'load':
    case 'store':
      if (access.volatile) return 'the loop has a volatile access';
      return access.alignment < sizeOf(access.type) ? 'an access is misaligned' : undefined;
    case 'copyMemory':
    case 'clearMemory':
      return 'the loop copies or clears a whole aggregate';
    case 'asm':
      return 'the loop has an asm statement';
    case 'phi':
    case 'jump':
    case 'branch':
    case 'switch':
      return undefined;
    default:
      return isPure(instruction) ? undefined : `the operation '${op}' has no vector form`;
  }
}

export function checkSupported(instruction: Instruction, context: PassContext): void {
  const fault = faultIn(instruction, context);
  if (fault) throw new Missed(fault);
}
