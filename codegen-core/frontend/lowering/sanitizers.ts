/** Which sanitizers apply to a function, and the checks for which the IR knows too little. */
import type { Value } from '../../ir/instruction.js';
import { scalar } from '../../ir/types.js';
import type { PairCheck } from '../language.js';
import type { Session } from '../session.js';
import type { FunctionEntity } from '../tree/entity.js';
import type { Lowering } from './context.js';

const PAIR_CHECKERS: Readonly<Record<PairCheck, string>> = {
  'pointer-compare': '__sanitizer_ptr_cmp',
  'pointer-subtract': '__sanitizer_ptr_sub',
};

/** `sanitizer` is a name as `-fsanitize=` takes it. */
function isExempt({ attributes }: FunctionEntity, sanitizer: string): boolean {
  const exemptions = attributes.flatMap(({ name, text = '' }) => {
    if (name === 'no_sanitize') return text.split(',');
    return name === 'no_sanitize_address' || name === 'no_address_safety_analysis' ? 'address' : [];
  });
  return exemptions.includes(sanitizer) || exemptions.includes('all');
}

export function isSanitized({ language }: Session, entity: FunctionEntity): boolean {
  return language.sanitizer !== undefined && !isExempt(entity, language.sanitizer);
}

/** Has the runtime check that two pointers are into one object. */
export function checkPointerPair(lowering: Lowering, check: PairCheck, pointers: Value[]): void {
  const { builder, entity } = lowering;
  if (isExempt(entity, check)) return;
  const parameters = pointers.map(() => scalar(builder.function.addressType));
  builder.call(builder.address(PAIR_CHECKERS[check]), pointers, { signature: { parameters } });
}
