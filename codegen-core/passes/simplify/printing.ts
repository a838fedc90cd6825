/** Formatted output that needs no formatting, and whose result is not used. */
import type { Value } from '../../ir/instruction.js';
import { scalar } from '../../ir/types.js';
import { readString } from '../analysis/constant-data.js';
import type { Algebra } from './rule.js';

interface Printer {
  /** The position of the format among the arguments. */
  readonly format: number;
  /** The first argument is the stream. */
  readonly hasStream?: boolean;
  /** What follows the format is a `va_list`. */
  readonly takesList?: boolean;
}

const PRINTERS: ReadonlyMap<string, Printer> = new Map([
  ['printf', { format: 0 }],
  ['vprintf', { format: 0, takesList: true }],
  ['fprintf', { format: 1, hasStream: true }],
  ['vfprintf', { format: 1, hasStream: true, takesList: true }],
  ['__printf_chk', { format: 1 }],
  ['__vprintf_chk', { format: 1, takesList: true }],
  ['__fprintf_chk', { format: 2, hasStream: true }],
  ['__vfprintf_chk', { format: 2, hasStream: true, takesList: true }],
]);

/** A simpler function, and its first argument. */
type Output = readonly [name: string, value: Value];

function plainOutput(
  text: Uint8Array,
  address: Value,
  hasStream: boolean,
  algebra: Algebra,
): Output | undefined {
  if (text.length === 1) return [hasStream ? 'fputc' : 'putchar', algebra.constant('i32', text[0])];
  if (hasStream) return ['fputs', address];
  if (text.at(-1) !== '\n'.charCodeAt(0)) return undefined;
  return ['puts', algebra.address(algebra.context.module.constantData(text.with(-1, 0), 1))];
}

/** Tells whether it emitted code that does the call's work. */
export function simplifyPrinting(
  name: string,
  values: readonly Value[],
  algebra: Algebra,
): boolean {
  const { context } = algebra;
  const printer = PRINTERS.get(name);
  if (!printer || values.length <= printer.format) return false;
  const { hasStream = false, takesList } = printer;
  const [format, ...rest] = values.slice(printer.format);
  const pattern = Buffer.from(readString(format, context) ?? '%').toString('latin1');
  const operand = !takesList && rest.length === 1 ? rest[0] : undefined;
  const isString = operand?.type === format.type;
  const address = !pattern.includes('%')
    ? format
    : pattern === '%s' && isString
      ? operand
      : undefined;
  const text = address && readString(address, context);
  if (text?.length === 0) return true;

  let output: Output | undefined;
  if (text) output = plainOutput(text, address, hasStream, algebra);
  else if (address && hasStream) output = ['fputs', address];
  else if (pattern === '%s\n' && isString && !hasStream) output = ['puts', operand];
  else if (pattern === '%c' && operand?.type === 'i32')
    output = [hasStream ? 'fputc' : 'putchar', operand];
  if (!output || !algebra.canCall(output[0])) return false;
  const passed = hasStream ? [output[1], values[0]] : [output[1]];
  const parameters = passed.map(({ type }) =>
    scalar(type === 'i32' ? type : algebra.function.addressType),
  );
  algebra.call(algebra.address(output[0]), passed, {
    signature: { parameters, result: scalar('i32') },
  });
  return true;
}
