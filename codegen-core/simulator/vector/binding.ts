import type { InstructionType } from '../isa/instructions.js';
import { extract, type Operand } from '../isa/operands.js';
import { double, type FloatFormat, single } from '../float/format.js';
import { Cost } from '../machine/budget.js';
import type { Hart, Step } from '../machine/host-instructions.js';
import { illegalInstruction } from '../stops.js';
import { Elements } from './elements.js';
import { type VectorState, type VectorType, widestElement } from './state.js';

/** The work on one element. */
export type Kernel = (index: number) => void;

/** Makes the step of an instruction, or throws if it is illegal under the type. */
export type Semantics = (binding: Binding) => Step;

export interface GroupOptions {
  readonly isSigned?: boolean;
  /** How many registers, where that does not follow from the type. */
  readonly registers?: number;
  /** The group is one of a segment's, which follow each other. */
  readonly field?: number;
  /** A destination that may share no register with a source. */
  readonly isApart?: boolean;
}

interface Source {
  readonly elements: Elements;
  readonly fillsRegisters: boolean;
}

function overlap(left: Elements, right: Elements): boolean {
  return left.start < right.end && right.start < left.end;
}

/**
 * One instruction under one `vtype`. Its semantics ask for the sources, then for the destination,
 * and each request checks the specification's rules on register groups.
 */
export class Binding {
  readonly state: VectorState;
  readonly name: string;
  /** SEW. */
  readonly width: number;
  readonly isMasked: boolean;
  /** Brings a scalar source up to date. */
  fetchScalar: Step | undefined = undefined;
  private readonly sources: Source[] = [];
  /** Sharing registers with a source of another width makes both policies agnostic. */
  private isOverlaid = false;

  constructor(
    readonly hart: Hart,
    private readonly instruction: InstructionType,
    private readonly word: number,
    readonly type: VectorType,
  ) {
    this.state = hart.vectors;
    this.name = instruction.name;
    this.width = type.width;
    this.isMasked = this.has('mask') && this.operand('mask') === 0;
    if (this.isMasked) this.source('v0', 1);
  }

  has(operand: Operand): boolean {
    return this.instruction.operands.includes(operand);
  }

  operand(operand: Operand): number {
    return extract(operand, this.word);
  }

  refuse(reason: string): never {
    throw illegalInstruction(this.word, `${this.name}: ${reason}`);
  }

  formatOf(width: number): FloatFormat {
    if (width !== 32 && width !== 64) this.refuse(`there are no floats of ${width} bits`);
    return width === 32 ? single : double;
  }

  /** A group that is subject to no rule on overlaps. */
  group(operand: Operand, width: number, options: GroupOptions = {}): Elements {
    const { isSigned = false, field = 0, registers = this.registersFor(width) } = options;
    const count = Math.ceil(registers);
    const first = this.operand(operand) + field * count;
    if (first % count !== 0) this.refuse(`v${first} cannot start a group of ${count} registers`);
    if ((field + 1) * registers > 8) this.refuse('an operand takes more than 8 registers');
    if (first + count > 32) this.refuse('a segment reaches past v31');
    const size = this.state.registerSize;
    const [start, end] = [first * size, (first + count) * size];
    return new Elements(this.state, { width, isSigned, start, end, stride: width >> 3 });
  }

  source(operand: Operand, width: number, options: GroupOptions = {}): Elements {
    const elements = this.group(operand, width, options);
    for (const { elements: other } of this.sources) {
      if (other.width !== width && overlap(other, elements)) {
        this.refuse(`${this.shared(other, elements)} is read with two element widths`);
      }
    }
    this.sources.push({ elements, fillsRegisters: width > 1 && this.registersFor(width) >= 1 });
    return elements;
  }

  /** `vs1`, or the scalar or the immediate that takes its place. */
  lastSource(width: number, options: GroupOptions = {}): Elements {
    if (this.has('vs1')) return this.source('vs1', width, options);
    const { registers } = this.hart;
    const scalar = this.scalar(width, options.isSigned);
    const number = this.operand('rs1');
    if (this.has('fs1')) {
      const format = this.formatOf(width);
      this.fetchScalar = () => scalar.setBig(0, registers.floatBits(number, format));
    } else if (this.has('rs1')) {
      this.fetchScalar = () => scalar.set(0, registers.word(number), registers.highWord(number));
    } else {
      const value = this.has('signedElement') ? this.operand('signedElement') : number;
      this.fetchScalar = () => scalar.set(0, value, value >> 31);
    }
    return scalar;
  }

  /** The one element that lies outside the registers. */
  scalar(width: number, isSigned = false): Elements {
    const start = 32 * this.state.registerSize;
    return new Elements(this.state, { width, isSigned, start, end: start + 8, stride: 0 });
  }

  destination(width: number, options: GroupOptions = {}): Elements {
    const target = this.group('vd', width, options);
    for (const { elements: source, fillsRegisters } of this.sources) {
      if (!overlap(source, target)) continue;
      const isAllowed =
        width < source.width
          ? target.start === source.start
          : width === source.width || (fillsRegisters && target.end === source.end);
      if (!isAllowed || options.isApart) {
        this.refuse(`the destination may not overlap the source in ${this.shared(source, target)}`);
      }
      this.isOverlaid ||= width !== source.width;
    }
    return target;
  }

  isActive(index: number): boolean {
    return !this.isMasked || this.state.selects(index);
  }

  /** Runs the kernel on the active elements, and leaves the others to the policies. */
  each(targets: readonly Elements[], kernel: Kernel, first = (): number => 0): Step {
    const { state, isMasked, fetchScalar } = this;
    const fillsInactive =
      state.options.agnosticOnes && (this.type.isMaskAgnostic || this.isOverlaid);
    return () => {
      const { start, length } = state;
      if (start >= length) return;
      fetchScalar?.();
      for (let index = Math.max(start, first()); index < length; index++) {
        if (!isMasked || state.selects(index)) kernel(index);
        else if (fillsInactive) for (const target of targets) target.set(index, -1, -1);
      }
      for (const target of targets) this.finishTail(target, length);
    };
  }

  /** The tail of a mask is always agnostic. */
  finishTail(target: Elements, first: number): void {
    if (!this.state.options.agnosticOnes) return;
    if (!this.type.isTailAgnostic && !this.isOverlaid && target.width > 1) return;
    this.hart.budget.spend((target.end - target.start) * Cost.bulkByte);
    target.fillWithOnes(first);
  }

  /** For the instructions that carry something from one element to the next. */
  fromFirstElement(step: Step): Step {
    return () => (this.state.start === 0 ? step() : this.refuse('vstart is not zero'));
  }

  /** EMUL. */
  private registersFor(width: number): number {
    if (width === 1) return 1;
    if (width < 8 || width > widestElement) this.refuse(`there are no elements of ${width} bits`);
    return (this.type.multiplier * width) / this.width;
  }

  private shared(left: Elements, right: Elements): string {
    return `v${Math.max(left.start, right.start) / this.state.registerSize}`;
  }
}
