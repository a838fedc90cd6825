/**
 * A check goes before each access while the IR is still as the source wrote it. It is an operation
 * of its own, so it stays whatever then folds, merges, moves or removes the access.
 */
import type { Emitter } from '../../ir/emitter.js';
import type { IrFunction } from '../../ir/function.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import { rewrite } from '../../ir/rewrite.js';
import { type PassedType, sizeOf } from '../../ir/types.js';
import { isAggregate } from '../lowering/memory-arguments.js';
import type { PassContext } from '../pass.js';
import type { Sanitizer } from './sanitizer.js';

interface Access {
  readonly op: 'checkRead' | 'checkWrite';
  readonly address: Value;
  readonly size: number | Value;
  readonly alignment: number;
}

interface BlockFunction {
  /** A letter for each argument: `r` is read and `w` written for `n` bytes. */
  readonly roles: string;
  /** libasan has a version of its own that checks. libhwasan has none. */
  readonly isIntercepted?: boolean;
}

const BLOCK_FUNCTIONS: ReadonlyMap<string, BlockFunction> = new Map([
  ['memcpy', { roles: 'wrn', isIntercepted: true }],
  ['memmove', { roles: 'wrn', isIntercepted: true }],
  ['memset', { roles: 'w-n', isIntercepted: true }],
  ['memcmp', { roles: 'rrn', isIntercepted: true }],
  ['bcmp', { roles: 'rrn', isIntercepted: true }],
  ['bzero', { roles: 'wn', isIntercepted: true }],
  ['strncpy', { roles: 'w-n', isIntercepted: true }],
  ['stpncpy', { roles: 'w-n' }],
  ['mempcpy', { roles: 'wrn' }],
  ['bcopy', { roles: 'rwn' }],
  ['__memcpy_chk', { roles: 'wrn-' }],
  ['__memmove_chk', { roles: 'wrn-' }],
  ['__mempcpy_chk', { roles: 'wrn-' }],
  ['__memset_chk', { roles: 'w-n-' }],
]);

export function emitCheck(emitter: Emitter, sanitizer: Sanitizer, access: Access): void {
  const { op, address, size, alignment } = access;
  if (!(op === 'checkRead' ? sanitizer.checksReads : sanitizer.checksWrites)) return;
  const bytes = typeof size === 'number' ? emitter.constant(address.type, size) : size;
  emitter.emit(op, 'void', [address, bytes], alignment);
}

function accessesOfLibrary({ operands }: Instruction, context: PassContext): Access[] {
  const [callee, ...values] = operands;
  const { kind, checksBuiltins } = context.sanitizer!;
  const known = callee.op === 'address' ? BLOCK_FUNCTIONS.get(callee.symbol) : undefined;
  if (!known || !checksBuiltins || !context.isBuiltin(callee.symbol)) return [];
  const { roles, isIntercepted } = known;
  // Without a prototype, a call may pass anything.
  const fits = [...roles].every(
    (role, index) => role === '-' || values[index]?.type === callee.type,
  );
  if (!fits || (isIntercepted && kind === 'address')) return [];
  const size = values[roles.indexOf('n')];
  const having = (role: string, op: Access['op']): Access[] =>
    values.flatMap((address, index) =>
      roles[index] === role ? { op, address, size, alignment: 1 } : [],
    );
  return [...having('r', 'checkRead'), ...having('w', 'checkWrite')];
}

/** An aggregate is passed by its address, and read when the calling convention is applied. */
function accessesOfPassing(type: PassedType | undefined, address: Value | undefined): Access[] {
  if (!address || !isAggregate(type)) return [];
  return [{ op: 'checkRead', address, size: type.size, alignment: type.alignment }];
}

function accessesOf(instruction: Instruction, owner: IrFunction, context: PassContext): Access[] {
  const { op, operands } = instruction;
  const [address] = operands;
  switch (op) {
    case 'load':
    case 'store': {
      const { type, alignment } = instruction.access;
      const check = op === 'load' ? 'checkRead' : 'checkWrite';
      return [{ op: check, address, size: sizeOf(type), alignment }];
    }
    case 'atomicLoad':
    case 'atomicStore':
    case 'atomicUpdate':
    case 'compareExchange': {
      const size = sizeOf(instruction.atomic.type);
      const check = op === 'atomicLoad' ? 'checkRead' : 'checkWrite';
      return [{ op: check, address, size, alignment: size }];
    }
    case 'copyMemory':
    case 'clearMemory': {
      const { size, alignment } = instruction.memoryBlock;
      const written: Access = { op: 'checkWrite', address, size, alignment };
      if (op === 'clearMemory') return [written];
      return [{ ...written, op: 'checkRead', address: operands[1] }, written];
    }
    case 'call':
      return instruction.site.signature.parameters
        .flatMap((type, index) => accessesOfPassing(type, operands[index + 1]))
        .concat(accessesOfLibrary(instruction, context));
    case 'return':
      return accessesOfPassing(owner.signature.result, address);
    default:
      return [];
  }
}

/** A variable that is accessed by its name is in scope, and so is the copy of an argument. */
function isPlainlySafe({ address: { op, slot, value }, size }: Access): boolean {
  if (op === 'parameter') return true;
  return (
    op === 'slot' && typeof size === 'number' && value >= 0 && Number(value) + size <= slot.size
  );
}

export function insertChecks(owner: IrFunction, context: PassContext): boolean {
  if (!owner.attributes.isSanitized) return false;
  rewrite(owner, (instruction, emitter) => {
    for (const access of accessesOf(instruction, owner, context)) {
      if (!isPlainlySafe(access)) emitCheck(emitter, context.sanitizer!, access);
    }
    // The callee checks what it reads, which must happen though nothing uses the result.
    if (instruction.op === 'call' && instruction.site.effects === 'reads')
      instruction.detail = { ...instruction.site, effects: undefined };
    return undefined;
  });
  return true;
}
