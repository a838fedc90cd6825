import type { Call } from './call.js';
import { SystemError } from './errors.js';
import type { Process } from './process.js';

/** An integer result goes to `a0`. */
export type Result = number | bigint | boolean | void;

/** A call from the library into the program. The `yield` gives its result as an `int`. */
export interface Callback {
  readonly target: number;
  readonly values: readonly number[];
}

/** The work of a function that calls back. It waits without holding the host's stack. */
export type Activity<Value = Result> = Generator<Callback, Value, number>;

export type PlainFunction = (call: Call, process: Process) => Result;
export type LibraryFunction = (call: Call, process: Process) => Result | Activity;

/** Each key lists the names of one function. */
export type Functions = Readonly<Record<string, LibraryFunction>>;

/** Turns a `SystemError` into `errno` and the result that means failure. */
export function failingWith(failure: number, body: PlainFunction): PlainFunction {
  return (call, process) => {
    try {
      return body(call, process) ?? 0;
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      process.errno = error.number;
      return failure;
    }
  };
}

/** Gives each of several functions, such as `sin`, `sinf` and `sinl`, its own definition. */
export function family<Member>(
  members: Readonly<Record<string, Member>>,
  define: (key: string, member: Member) => Functions,
): Functions {
  return Object.fromEntries(
    Object.entries(members).flatMap(([key, member]) => Object.entries(define(key, member))),
  );
}
