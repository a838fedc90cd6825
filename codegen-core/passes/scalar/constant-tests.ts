import type { IrFunction } from '../../ir/function.js';
import { someInstruction } from '../../ir/graph.js';
import { rewrite } from '../../ir/rewrite.js';

/** Answers each `__builtin_constant_p` that is left, once nothing more is inlined. */
export function settleConstantTests(owner: IrFunction): boolean {
  if (!someInstruction(owner, ({ op }) => op === 'isConstant')) return false;
  return rewrite(owner, ({ op, operands }, emitter) =>
    op === 'isConstant' ? emitter.constant('i32', Number(operands[0].op === 'const')) : undefined,
  );
}
