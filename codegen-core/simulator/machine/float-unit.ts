import { type Budget, Cost } from './budget.js';
import { executeExactly } from './exact-float.js';
import type { FloatInstruction } from './float-instruction.js';
import { QuickFloat } from './quick-float.js';
import type { Registers } from './registers.js';

/** Computes on the host's doubles where they give the right result, and else in software. */
export class FloatUnit {
  private readonly quick: QuickFloat;

  constructor(
    private readonly registers: Registers,
    private readonly budget: Budget,
  ) {
    this.quick = new QuickFloat(registers);
  }

  execute(instruction: FloatInstruction, rounding: number): void {
    if (this.quick.attempt(instruction, rounding)) return;
    this.budget.spend(Cost.softFloat);
    executeExactly(instruction, this.registers, rounding);
  }
}
