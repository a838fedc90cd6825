import type { Emitter } from '../../ir/emitter.js';
import type { IrFunction } from '../../ir/function.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import { type Replacement, rewrite } from '../../ir/rewrite.js';
import type { Aggregate, PassedType } from '../../ir/types.js';
import type { CallingConvention } from '../../targets/target.js';
import type { PassContext } from '../pass.js';

export function isAggregate(type: PassedType | undefined): type is Aggregate {
  return type?.kind === 'aggregate';
}

function copyArguments(call: Instruction, emitter: Emitter, convention: CallingConvention): void {
  const { signature } = call.site;
  if (!signature.parameters.some(isAggregate)) return;
  convention.layOut(signature).parameters.forEach(({ byReference }, index) => {
    if (!byReference) return;
    const { size, alignment } = signature.parameters[index] as Aggregate;
    const copy = emitter.slot(size, alignment);
    emitter.copyMemory(copy, call.operands[index + 1], size, alignment);
    call.operands[index + 1] = copy;
  });
}

/**
 * Spells out what the calling convention does in memory: the copies of arguments that go by
 * reference, `va_arg`, and the copy into a result's place, which becomes one more parameter.
 */
export function lowerMemoryArguments(owner: IrFunction, { target }: PassContext): boolean {
  const { convention } = target;
  const { parameters, result } = owner.signature;
  let resultPlace: Value | undefined;
  if (isAggregate(result) && convention.layOut(owner.signature).result.byReference) {
    resultPlace = owner.newInstruction('parameter', owner.addressType, [], parameters.length);
    owner.entry.instructions.unshift(resultPlace);
  }
  rewrite(owner, (instruction, emitter): Replacement => {
    const { op, operands } = instruction;
    if (op === 'call') copyArguments(instruction, emitter, convention);
    if (op === 'return' && resultPlace && operands.length > 0) {
      const { size, alignment } = result as Aggregate;
      emitter.copyMemory(resultPlace, operands.pop()!, size, alignment);
    }
    if (op !== 'vaArg') return undefined;
    const type = instruction.passedType;
    const address = convention.vaArgAddress(emitter, operands[0], type);
    return isAggregate(type) ? address : emitter.load(type.type, address, { signed: type.signed });
  });
  return true;
}
