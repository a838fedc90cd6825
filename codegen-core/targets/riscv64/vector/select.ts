import type { MachineInstruction } from '../../../backend/machine.js';
import type { Expander } from '../../../backend/selection/expander.js';
import type { Instruction, Value } from '../../../ir/instruction.js';
import { isFloat } from '../../../ir/types.js';
import { vectorTypeOf } from '../../../ir/vector-emitter.js';
import {
  partsOf,
  type VectorControl,
  type VectorConversion,
  type VectorParts,
  type VectorReduction,
  type VectorUnary,
} from '../../../ir/vector-operations.js';
import { integerElement, isMask, type VectorType, withElement } from '../../../ir/vector-types.js';
import {
  type Choice,
  chooseBinary,
  chooseComparison,
  isBinary,
  isComparison,
} from './arithmetic.js';
import { conversionSteps, isConversion } from './conversions.js';
import type { Control, Kind, MachineVectorEmitter, Source } from './emitter.js';
import { chooseMaskLogic, isMaskLogic } from './masks.js';
import {
  bitsOperand,
  constantOf,
  countOperand,
  type Operand,
  operandFor,
  scalarOperand,
  sourcesOf,
  splatOf,
} from './operands.js';
import { SINGLE_CLASS } from './registers.js';
import { widthOf } from './shapes.js';

const UNARY: Readonly<Record<VectorUnary, string>> = {
  neg: 'vneg.v',
  not: 'vnot.v',
  fneg: 'vfneg.v',
  fabs: 'vfabs.v',
  fsqrt: 'vfsqrt.v',
};

const REDUCTIONS: Readonly<Record<VectorReduction, string>> = {
  reduceAdd: 'vredsum',
  reduceAnd: 'vredand',
  reduceOr: 'vredor',
  reduceXor: 'vredxor',
  reduceSmin: 'vredmin',
  reduceSmax: 'vredmax',
  reduceUmin: 'vredminu',
  reduceUmax: 'vredmaxu',
  reduceFadd: 'vfredusum',
  reduceFmin: 'vfredmin',
  reduceFmax: 'vfredmax',
  reduceInOrder: 'vfredosum',
};

/** Without `merge`, a mask only keeps inactive lanes from a floating exception or from memory. */
function needsMask({ operation, merge }: VectorParts): boolean {
  return merge !== undefined || /^(?:f|load|store|reduce)|(?:tof|True)$/.test(operation);
}

/** Emits one vector instruction of the IR, with the sources that it can absorb. */
export class VectorSelection {
  private readonly emitter: MachineVectorEmitter;
  private readonly expander: Expander;
  private readonly root: Instruction;
  private readonly result: number;
  private readonly parts: VectorParts;
  private readonly control: VectorControl;

  constructor(
    emitter: MachineVectorEmitter,
    root: Instruction,
    result: number,
    given: VectorParts,
  ) {
    this.emitter = emitter;
    this.expander = emitter.expander;
    this.root = root;
    this.result = result;
    const merge = given.merge?.op === 'undefined' ? undefined : given.merge;
    this.parts = { ...given, merge };
    const mask = needsMask(this.parts) ? given.mask : undefined;
    this.control = { length: given.length, mask, merge };
  }

  run(): unknown {
    const { operation, shape, sources } = this.parts;
    const [first, second] = sources;
    if (isMask(shape) && isMaskLogic(operation)) {
      const logic = chooseMaskLogic(operation, sources);
      return this.emit('widthless', logic.mnemonic, logic.sources);
    }
    if (isBinary(operation)) {
      const around = {
        merge: this.control.merge,
        endsHere: (value: Value) => this.endsHere(value),
      };
      return this.finish(chooseBinary(operation, [first, second], around));
    }
    if (isComparison(operation)) return this.finish(chooseComparison(operation, [first, second]));
    if (isConversion(operation)) return this.convert(operation, first);
    if (operation in UNARY) return this.emit('lanewise', UNARY[operation as VectorUnary], sources);
    if (operation in REDUCTIONS) return this.reduce(REDUCTIONS[operation as VectorReduction]);
    switch (operation) {
      case 'laneCount':
      case 'length':
        return this.emitter.emitLength(this.result, shape, first);
      case 'reinterpret':
        return this.reinterpret(first);
      case 'splat':
        if (isMask(shape)) return this.splatMask(first);
        return this.copy(bitsOperand(first, widthOf(shape)));
      case 'index':
        return this.emit('lanewise', 'vid.v', []);
      case 'select':
        return isMask(shape) ? this.selectMasks() : this.select(first, second, sources[2]);
      case 'extract':
        return this.extract(first, second);
      case 'shiftIn': {
        const { form, source } = scalarOperand(second, widthOf(shape));
        const mnemonic = form === 'f' ? 'vfslide1up.vf' : 'vslide1up.vx';
        return this.emit('crossing', mnemonic, [first, source]);
      }
      case 'slideDown':
      case 'slideUp':
        return this.slide(operation === 'slideUp', first, countOperand(second));
      case 'permute':
        return this.permute(first, second);
      case 'firstTrue':
        return this.emit('widthless', 'vfirst.m', sources);
      case 'loadSome':
        return this.loadSome();
      default:
        return this.access();
    }
  }

  private endsHere(value: Value): boolean {
    return this.expander.matcher.servesOnly(value, this.root);
  }

  private finish(choice: Choice, control: Control = this.control): MachineInstruction {
    const result = this.root.type === 'void' ? undefined : this.result;
    return this.emitter.emit({ ...choice, result }, control);
  }

  private emit(kind: Kind, mnemonic: string, sources: readonly Source[]): MachineInstruction {
    return this.finish({ kind, mnemonic, type: this.parts.shape, sources });
  }

  /** A step on the way, in a new register of type `held`. */
  private prepare(choice: Choice, held: VectorType, mask?: Value): number {
    const result = this.expander.newRegister(held);
    this.emitter.emit({ ...choice, result }, { length: this.control.length, mask });
    return result;
  }

  /** Puts an operand in the active lanes. No move takes a mask, so a merge stands in for it. */
  private copy(operand: Operand): void {
    const { mask, merge } = this.control;
    const { form, source } = operand;
    if (mask && merge) return this.merge(merge, operand, this.control);
    this.emit('lanewise', `${form === 'f' ? 'vfmv' : 'vmv'}.v.${form}`, [source]);
  }

  private merge(ifFalse: Source, { form, source }: Operand, control: Control): void {
    const mnemonic = `${form === 'f' ? 'vfmerge' : 'vmerge'}.v${form}m`;
    const sources = [ifFalse, source];
    this.finish({ kind: 'choosing', mnemonic, type: this.parts.shape, sources }, control);
  }

  private select(mask: Value, ifTrue: Value, ifFalse: Value): void {
    const inverted = !splatOf(ifTrue) && sourcesOf(mask, 'not');
    if (inverted) return this.select(inverted[0], ifFalse, ifTrue);
    if (this.masksInstead(mask, ifTrue, ifFalse)) return;
    const scalar = splatOf(ifTrue);
    const operand = scalar ? bitsOperand(scalar, widthOf(this.parts.shape)) : operandFor(ifTrue);
    this.merge(ifFalse, operand, { ...this.control, mask });
  }

  /** Computes `ifTrue` under the mask, right into `ifFalse`. At worst, a copy replaces the merge. */
  private masksInstead(mask: Value, ifTrue: Value, ifFalse: Value): boolean {
    const { length, merge = ifFalse } = this.control;
    if (ifTrue.op !== 'vector' || !this.endsHere(ifTrue) || merge !== ifFalse) return false;
    const { operation } = ifTrue.vector;
    const isLanewise = isBinary(operation) || operation in UNARY;
    if (!isLanewise || !sourcesOf(ifTrue, operation)) return false;
    const parts = { ...partsOf(ifTrue), length, mask, merge };
    new VectorSelection(this.emitter, ifTrue, this.result, parts).run();
    return true;
  }

  private selectMasks(): void {
    const { shape: type, sources } = this.parts;
    const halves = ['vmand.mm', 'vmandn.mm'].map((mnemonic, index) => {
      const pair = [sources[index + 1], sources[0]];
      return this.prepare({ kind: 'widthless', mnemonic, type, sources: pair }, type);
    });
    this.emit('widthless', 'vmor.mm', halves);
  }

  private splatMask(scalar: Value): unknown {
    if (scalar.op === 'const')
      return this.emit('widthless', scalar.value === 0n ? 'vmclr.m' : 'vmset.m', []);
    const type = withElement(this.parts.shape, 'i8');
    const sources = [scalar];
    const bytes = this.prepare({ kind: 'lanewise', mnemonic: 'vmv.v.x', type, sources }, type);
    return this.finish({ kind: 'narrowing', mnemonic: 'vmsne.vi', type, sources: [bytes, '0'] });
  }

  private reinterpret(source: Value): void {
    const { expander, result } = this;
    const code = expander.function;
    const from = expander.registerOf(source);
    const isNarrower = code.classOf(from).span! < code.classOf(result).span!;
    const move = expander.emit(code.move(result, from));
    if (code.classes[from] === code.classes[result]) return;
    // The allocator joins only registers of one class.
    move.kind = 'plain';
    if (isNarrower) move.template = code.classOf(from).move;
  }

  private convert(operation: VectorConversion, source: Value): unknown {
    const { shape } = this.parts;
    if (operation === 'bitcast')
      return this.control.merge ? this.copy(operandFor(source)) : this.reinterpret(source);
    const steps = this.stepsFor(operation, source, shape);
    const shift = operation === 'trunc' && this.narrowingShift(source);
    let sources: readonly Source[] = shift ? shift.sources : [source];
    if (shift) steps[0].choice = { ...steps[0].choice, mnemonic: shift.mnemonic };
    const last = steps.pop()!;
    const mask = operation[0] === 'f' ? this.control.mask : undefined;
    for (const { choice, held } of steps)
      sources = [this.prepare({ ...choice, sources }, held, mask)];
    return this.finish({ ...last.choice, sources });
  }

  private stepsFor(
    operation: VectorConversion,
    source: Value,
    to: VectorType,
  ): { choice: Omit<Choice, 'sources'>; held: VectorType }[] {
    const steps = conversionSteps(operation, widthOf(vectorTypeOf(source)), widthOf(to));
    return steps.map(({ width, result, ...choice }) => ({
      choice: { ...choice, type: withElement(to, integerElement(width)) },
      held: withElement(to, result),
    }));
  }

  /** The first step of a truncation is a shift anyway. */
  private narrowingShift(source: Value): Pick<Choice, 'mnemonic' | 'sources'> | undefined {
    const logical = sourcesOf(source, 'shr');
    const [wide, count] = logical ?? sourcesOf(source, 'sar') ?? [];
    if (!wide || !splatOf(count)) return undefined;
    const operand = operandFor(count, 'count');
    const mnemonic = `${logical ? 'vnsrl' : 'vnsra'}.w${operand.form}`;
    return { mnemonic, sources: [wide, operand.source] };
  }

  private readFirstLane(vector: Source): void {
    const { shape: type } = this.parts;
    const mnemonic = isFloat(this.root.type) ? 'vfmv.f.s' : 'vmv.x.s';
    this.finish({ kind: 'firstLane', mnemonic, type, sources: [vector] }, {});
  }

  private extract(vector: Value, lane: Value): void {
    if (lane.op === 'const' && lane.value === 0n) return this.readFirstLane(vector);
    const { shape: type } = this.parts;
    const { form, source } = countOperand(lane);
    const result = this.expander.newRegister(type);
    const [mnemonic, sources] = [`vslidedown.v${form}`, [vector, source]];
    this.emitter.emit({ kind: 'lanewise', mnemonic, type, result, sources }, { length: 'some' });
    this.readFirstLane(result);
  }

  /** The start and the sum are each the first element of one register, whatever LMUL is. */
  private reduce(name: string): void {
    const { emitter, control } = this;
    const { shape: type, sources } = this.parts;
    const [vector, start] = sources;
    const [seed, sum] = [0, 1].map(() => this.expander.function.newRegister(SINGLE_CLASS));
    const isZero = start.op === 'const' && start.value === 0n;
    const mnemonic = isFloat(start.type) && !isZero ? 'vfmv.s.f' : 'vmv.s.x';
    emitter.emit(
      { kind: 'lanewise', mnemonic, type, result: seed, sources: [isZero ? 'zero' : start] },
      { length: control.length },
    );
    emitter.emit(
      { kind: 'lanewise', mnemonic: `${name}.vs`, type, result: sum, sources: [vector, seed] },
      control,
    );
    this.readFirstLane(sum);
  }

  private slide(goesUp: boolean, vector: Value, { form, source }: Operand): void {
    const { shape: type, merge } = this.parts;
    const sources = [vector, source];
    if (!goesUp) this.emit('lanewise', `vslidedown.v${form}`, sources);
    // The lanes below the distance stay as they are, under any policy.
    else {
      const mnemonic = `vslideup.v${form}`;
      this.finish({ kind: 'crossing', mnemonic, type, sources, accumulator: merge });
    }
  }

  private permute(vector: Value, numbers: Value): unknown {
    const width = widthOf(this.parts.shape);
    const scalar = splatOf(numbers);
    const lane = constantOf(numbers);
    if (lane !== undefined || (scalar && width === 64)) {
      const { source } = this.expander.function;
      const word =
        lane === undefined ? scalar! : source.constant('i64', BigInt.asUintN(width, lane));
      const operand = countOperand(word);
      return this.emit('crossing', `vrgather.v${operand.form}`, [vector, operand.source]);
    }
    return this.emit('crossing', 'vrgather.vv', [vector, numbers]);
  }

  private loadSome(): void {
    const { shape: type, sources } = this.parts;
    const [address] = sources;
    const mnemonic = `vle${widthOf(type)}ff.v`;
    const { result } = this;
    const load = { kind: 'widthless', mnemonic, type, result, sources: [{ address }] } as const;
    this.emitter.emit(load, this.control, 'shortens');
  }

  private access(): unknown {
    const { operation, shape, sources } = this.parts;
    if (this.root.op === 'vector') throw new Error(`'${operation}' is left for the target`);
    const isLoad = this.root.op === 'vectorLoad';
    const letter = isLoad ? 'l' : 's';
    const [address, spread] = sources;
    const common = [...(isLoad ? [] : [sources.at(-1)!]), { address }];
    const width = widthOf(shape);
    if (operation.endsWith('Strided'))
      return this.emit('widthless', `v${letter}se${width}.v`, [...common, spread]);
    if (!operation.endsWith('Indexed'))
      return this.emit('widthless', `v${letter}e${width}.v`, common);
    const offsets = sourcesOf(spread, 'zext')?.[0] ?? spread;
    const offsetWidth = widthOf(vectorTypeOf(offsets));
    const kind = !isLoad || offsetWidth === width ? 'lanewise' : 'widening';
    const mnemonic = `${isLoad ? 'vlux' : 'vsox'}ei${offsetWidth}.v`;
    return this.emit(kind, mnemonic, [...common, offsets]);
  }
}
