import { type MachineFunction, MachineInstruction } from '../../../backend/machine.js';
import type { Expander } from '../../../backend/selection/expander.js';
import type { Instruction } from '../../../ir/instruction.js';
import { partsOf } from '../../../ir/vector-operations.js';
import type { VectorGenerator } from '../../vector-unit.js';
import { MachineVectorEmitter } from './emitter.js';
import { shareMaskRegister } from './masks.js';
import { configureWholeMoves, placeConfigurations, type Usages } from './placement.js';
import { VectorSelection } from './select.js';
import type { Shapes } from './shapes.js';

export class Generator implements VectorGenerator {
  private readonly code: MachineFunction;
  private readonly shapes: Shapes;
  private readonly usages: Usages = new Map();
  private emitter: MachineVectorEmitter | undefined;
  /** By `loadSome`, the registers that want its count. */
  private readonly counts = new Map<Instruction, number[]>();

  constructor(code: MachineFunction, shapes: Shapes) {
    this.code = code;
    this.shapes = shapes;
  }

  select(instruction: Instruction, result: number, expander: Expander): void {
    const parts = partsOf(instruction);
    if (parts.operation === 'loadedCount') {
      // It goes right after its load, where nothing has changed `vl` yet.
      const [load] = parts.sources;
      this.counts.set(load, [result, ...(this.counts.get(load) ?? [])]);
      expander.registerOf(load);
      return;
    }
    this.emitter ??= new MachineVectorEmitter(expander, this.shapes, this.usages);
    new VectorSelection(this.emitter, instruction, result, parts).run();
    for (const count of this.counts.get(instruction) ?? []) this.emitCount(count, expander);
  }

  configure(): void {
    const { code, usages } = this;
    for (const [instruction, usage] of usages) {
      const { length } = usage.demand;
      if (typeof length !== 'number') continue;
      const demand = { ...usage.demand, length: this.emitter!.expander.resolveAlias(length) };
      usages.set(instruction, { ...usage, demand });
    }
    code.blocks.forEach(shareMaskRegister);
    placeConfigurations(code, usages);
  }

  configureMoves(): void {
    configureWholeMoves(this.code);
  }

  private emitCount(register: number, expander: Expander): void {
    const read = expander.emit(new MachineInstruction('plain', 'csrr\t%0,vl', [register], []));
    this.usages.set(read, { demand: {}, effect: 'reads' });
  }
}
