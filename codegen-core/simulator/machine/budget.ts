import type { Limits } from '../simulation.js';
import { LimitReached } from '../stops.js';

/** What work outside translated code costs against the instruction limit: roughly its time. */
export const Cost = {
  byteAccess: 4,
  /** Of a copy, a fill or a string. */
  bulkByte: 0.25,
  pageMiss: 50,
  hostInstruction: 10,
  vectorElement: 4,
  libraryCall: 100,
  softFloat: 1000,
  translation: 200_000,
} as const;

/** What a run has left of each limit. */
export class Budget {
  instructions: number;
  memory: number;
  output: number;

  constructor(limits: Limits) {
    ({ instructions: this.instructions, memory: this.memory, output: this.output } = limits);
  }

  spend(work: number): void {
    if ((this.instructions -= work) < 0) throw new LimitReached('instructions');
  }

  /** A negative size gives memory back. */
  occupy(size: number): void {
    if ((this.memory -= size) < 0) throw new LimitReached('memory');
  }
}
