import { MachineInstruction, placeholder } from '../../../backend/machine.js';
import type { Expander } from '../../../backend/selection/expander.js';
import type { Value } from '../../../ir/instruction.js';
import type { VectorControl } from '../../../ir/vector-operations.js';
import { lanesOf, type VectorType } from '../../../ir/vector-types.js';
import { SCRATCH } from '../registers.js';
import type { Configuration, Length } from './configuration.js';
import type { Usage, Usages } from './placement.js';
import { V0 } from './registers.js';
import { type Shapes, widthOf } from './shapes.js';

export type Kind =
  | 'lanewise'
  | 'widening' // The result has wider elements than some source.
  | 'narrowing' // It has narrower ones, or is a mask.
  | 'crossing' // A lane of the result may come from a lower one, so it overlaps no source.
  | 'choosing' // The mask picks one of two sources, and leaves no lane inactive.
  | 'widthless' // The mnemonic gives the width, or the operands are masks.
  | 'firstLane'; // It reads element 0 alone, whatever `vl` and LMUL are.

/** A value, a register, an immediate, or memory at an address. */
export type Source = Value | number | string | { readonly address: Value };

export interface Operation {
  readonly kind: Kind;
  readonly mnemonic: string;
  /** Gives SEW and LMUL, and so the type of the mask. */
  readonly type: VectorType;
  readonly result?: number;
  readonly sources: readonly Source[];
  /** What the result's register holds before, for an instruction that reads it. */
  readonly accumulator?: Value;
  readonly roundsToZero?: boolean;
}

/** As in the IR: VLMAX without a length, and agnostic without `merge`. */
export interface Control extends Omit<VectorControl, 'length'> {
  readonly length?: Value | 'some';
}

/** The `.rtz` conversions would be shorter, but Debian 12's qemu 7.2 aborts on them. */
function roundingToZero(text: string): string {
  return `fsrmi\t${SCRATCH},1\n${text}\nfsrm\t${SCRATCH}`;
}

/** The one way to make vector machine instructions. It notes what each needs of `vl` and `vtype`. */
export class MachineVectorEmitter {
  readonly expander: Expander;
  readonly shapes: Shapes;
  private readonly usages: Usages;

  constructor(expander: Expander, shapes: Shapes, usages: Usages) {
    this.expander = expander;
    this.shapes = shapes;
    this.usages = usages;
  }

  emit(operation: Operation, control: Control, effect?: Usage['effect']): MachineInstruction {
    const { expander } = this;
    const { kind, mnemonic, result, sources } = operation;
    const demand = this.demandOf(operation, control);
    const keeps = demand.keepsTail ?? demand.keepsInactive;
    const tied = operation.accumulator ?? (keeps && control.merge);
    const outputs = result === undefined ? [] : [result];
    const instruction = new MachineInstruction('plain', '', outputs, []);
    const input = (register: number): string =>
      placeholder(outputs.length + instruction.inputs.push(register) - 1);
    const spell = (source: Source): string => {
      if (typeof source === 'string') return source;
      if (typeof source === 'number') return input(source);
      if ('address' in source) return `(${input(expander.registerOf(source.address))})`;
      // Reading the copy lets the original end there, and share its register.
      return source === tied && kind !== 'crossing' ? '%0' : input(expander.registerOf(source));
    };
    const operands = [...outputs.map(() => '%0'), ...sources.map(spell)];
    instruction.writesEarly = this.writesEarly(kind, instruction.inputs);
    if (tied) {
      expander.copyInto(result!, tied);
      instruction.inputs.push(result!);
      instruction.isTied = true;
    }
    if (control.mask) {
      expander.copyInto(V0, control.mask);
      operands.push(input(V0) + (kind === 'choosing' ? '' : '.t'));
    }
    const text = `${mnemonic}\t${operands.join()}`;
    instruction.template = operation.roundsToZero ? roundingToZero(text) : text;
    this.usages.set(instruction, { demand, effect });
    return expander.emit(instruction);
  }

  /** The `vsetvli` that gives a length: for as many lanes as are wanted, or for all. */
  emitLength(result: number, type: VectorType, wanted: Value | undefined): void {
    const instruction = new MachineInstruction('plain', 'vsetvli\t%0,zero', [result], []);
    if (wanted?.op === 'const' && wanted.value >= 0n && wanted.value < 32n) {
      instruction.template = `vsetivli\t%0,${wanted.value}`;
    } else if (wanted) {
      instruction.template = 'vsetvli\t%0,%1';
      instruction.inputs.push(this.expander.registerOf(wanted));
    }
    const demand = { length: wanted ? result : 'all', ratio: this.shapes.ratioOf(type) } as const;
    this.usages.set(this.expander.emit(instruction), { demand, effect: 'sets' });
  }

  private demandOf({ kind, type }: Operation, { length, mask, merge }: Control): Configuration {
    if (kind === 'firstLane') return { width: widthOf(type) };
    const lanes = this.lengthOf(length, type);
    return {
      length: lanes,
      width: kind === 'widthless' ? undefined : widthOf(type),
      ratio: this.shapes.ratioOf(type),
      keepsTail: merge && lanes !== 'all' ? true : undefined,
      keepsInactive: merge && mask && kind !== 'choosing' ? true : undefined,
    };
  }

  private lengthOf(length: Control['length'], type: VectorType): Length {
    if (length === undefined || length === 'some') return length ?? 'all';
    if (length.op === 'const' || length.op === 'undefined') return length.value;
    const isCount = length.op === 'vector' && length.vector.operation === 'laneCount';
    if (isCount && lanesOf(length.vector.shape) === lanesOf(type)) return 'all';
    return this.expander.registerOf(length);
  }

  /** "Vector Operands" lets a narrower result overlap only the first register of a source. */
  private writesEarly(kind: Kind, sources: readonly number[]): boolean {
    if (kind !== 'narrowing') return kind === 'widening' || kind === 'crossing';
    return sources.some((register) => (this.expander.function.classOf(register).span ?? 1) > 1);
  }
}
