import type { AsmArgument } from '../../ir/builder.js';
import { fromByteText } from '../source/encoding.js';
import type { Expression } from '../tree/expression.js';
import type { Asm, AsmOperand } from '../tree/statement.js';
import { normalize } from './arithmetic.js';
import type { Lowering } from './context.js';
import { lowerValue } from './expressions.js';
import { load, store } from './memory.js';
import { lowerPlace } from './places.js';
import { valueTypeOf } from './types.js';

/** The register of a variable declared `register int x asm ("name")`. */
function registerOf(operand: Expression): string | undefined {
  if (operand.kind === 'convert') return registerOf(operand.operand);
  const entity = operand.kind === 'reference' ? operand.entity : undefined;
  return entity?.kind === 'variable' && entity.storage === 'register' ? entity.symbol : undefined;
}

function describe({ name, constraint, inMemory, expression }: AsmOperand): AsmArgument {
  return { name, constraint, inMemory, register: registerOf(expression) };
}

export function lowerAsm(lowering: Lowering, statement: Asm): void {
  const { builder } = lowering;
  const places = statement.outputs.map(({ expression }) => lowerPlace(lowering, expression));
  const inputs = statement.inputs.map((operand): AsmArgument => {
    const { inMemory, expression } = operand;
    const value = inMemory
      ? lowerPlace(lowering, expression).address
      : lowerValue(lowering, expression);
    return { ...describe(operand), value };
  });
  const outputs = statement.outputs.map((operand, index): AsmArgument => {
    const place = places[index];
    if (operand.inMemory) return { ...describe(operand), value: place.address };
    const value = operand.constraint.includes('+') ? load(lowering, place) : undefined;
    return { ...describe(operand), value, type: valueTypeOf(place.type) };
  });
  const { template, isBasic, clobbers } = statement;
  const results = builder.asm({
    template: fromByteText(template),
    isBasic,
    outputs,
    inputs,
    clobbers,
  });
  results.forEach((value, index) => {
    if (value) store(lowering, places[index], normalize(builder, value, places[index].type));
  });
}
