/** The exceptions that end a run. `simulate` turns each into an `Ending`. */
import type { Limits, Refusal } from './simulation.js';

export const Signal = { illegal: 4, trap: 5, abort: 6, bus: 7, kill: 9, segment: 11 } as const;

export class Refused extends Error {
  constructor(
    readonly kind: Refusal['kind'],
    message: string,
  ) {
    super(message);
  }
}

export function reject(message: string): never {
  throw new Refused('rejected', message);
}

export function lack(feature: string): never {
  throw new Refused('unsupported', `the simulator lacks ${feature}`);
}

/** Adds `file:line` to a refusal, and leaves any other error as it is. */
export function placeRefusal(error: unknown, file: string, line: number): unknown {
  if (!(error instanceof Refused)) return error;
  return new Refused(error.kind, `${file}:${line}: ${error.message}`);
}

export interface WildAccess {
  readonly kind: 'read' | 'write' | 'jump' | 'stack overflow';
  readonly address: number | bigint;
}

export class Fault extends Error {
  constructor(
    readonly signal: number,
    cause: string,
    readonly access?: WildAccess,
  ) {
    super(cause);
  }
}

export class LimitReached extends Error {
  constructor(readonly limit: keyof Limits) {
    super(limit);
  }
}

export class Exited extends Error {
  constructor(readonly status: number) {
    super(`exited with status ${status}`);
  }
}

export function hexadecimal(value: number | bigint): string {
  return `0x${value.toString(16)}`;
}

export function illegalInstruction(word: number, reason?: string): Fault {
  const cause = `illegal instruction ${hexadecimal(word >>> 0)}`;
  return new Fault(Signal.illegal, reason ? `${cause} (${reason})` : cause);
}

export function wildJump(address: number): Fault {
  const cause = `jump to ${hexadecimal(address)}, where there is no code`;
  return new Fault(Signal.segment, cause, { kind: 'jump', address });
}
