import {
  double,
  type FloatFormat,
  type FloatStatus,
  pack,
  quad,
  single,
  unpack,
  type Unpacked,
} from '../../simulator/float/format.js';
import { Cost } from '../../simulator/machine/budget.js';
import type { Call } from './call.js';
import type { PlainFunction, Result } from './definition.js';
import type { Process } from './process.js';

/** The suffixes of `sinf`, `sin` and `sinl`. */
export const formatsBySuffix: Readonly<Record<string, FloatFormat>> = {
  f: single,
  '': double,
  l: quad,
};

export interface FloatCall {
  readonly call: Call;
  readonly process: Process;
  readonly format: FloatFormat;
  readonly status: FloatStatus;
  /** The next argument, in `format`. */
  readonly take: () => Unpacked;
}

/** Gives a float before rounding, or any other result. */
export type FloatFunction = (context: FloatCall) => Unpacked | Result;

/** A function that computes in software, and returns its float rounded to `format`. */
export function inFormat(format: FloatFormat, compute: FloatFunction): PlainFunction {
  return (call, process) =>
    process.withFloatStatus((status) => {
      process.machine.budget.spend(Cost.softFloat);
      const result = compute({ call, process, format, status, take: () => call.float(format) });
      return typeof result === 'object'
        ? call.returnFloatBits(format, pack(format, result, status))
        : result;
    });
}

/** The value as the format holds it, for a step that is not the last. */
export function rounded({ format, status }: FloatCall, value: Unpacked): Unpacked {
  return unpack(format, pack(format, value, status));
}
