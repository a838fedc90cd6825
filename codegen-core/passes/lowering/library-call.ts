import type { Emitter } from '../../ir/emitter.js';
import type { Value } from '../../ir/instruction.js';
import { type Scalar, scalar, type Type, type ValueType } from '../../ir/types.js';

/** GCC's names of machine modes, of which libgcc's names are made. */
const MODES: Readonly<Partial<Record<Type, string>>> = {
  i32: 'si',
  i64: 'di',
  i128: 'ti',
  f32: 'sf',
  f64: 'df',
  f128: 'tf',
};

export function modeOf({ type }: Value): string {
  return MODES[type]!;
}

/** Calls a function of libgcc that only computes its result. */
export function callLibgcc(emitter: Emitter, name: string, result: Type, values: Value[]): Value {
  const parameters = values.map(({ type }) => scalar(type as ValueType));
  const signature = { parameters, result: scalar(result as ValueType) };
  return emitter.call(emitter.address(name), values, { signature, effects: 'none' });
}

/** Calls a function of the C library or of a sanitizer's runtime, which may write memory. */
export function callProcedure(
  emitter: Emitter,
  name: string,
  values: Value[],
  result?: Scalar,
): Value {
  const parameters = values.map(({ type }) => scalar(type as ValueType));
  return emitter.call(emitter.address(name), values, { signature: { parameters, result } });
}
