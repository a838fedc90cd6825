import { BackendError } from '../../ir/errors.js';
import { Instruction, type Value } from '../../ir/instruction.js';
import { isConstant } from '../../ir/traits.js';
import { isInteger, type SourceLocation, type Type } from '../../ir/types.js';
import type { AssemblySyntax } from '../../targets/target.js';
import {
  FRAME_ADDRESS,
  type FrameReference,
  type MachineFunction,
  MachineInstruction,
  placeholder,
} from '../machine.js';
import type { SelectionContext } from './context.js';
import { type Bindings, type Held, Matcher } from './matcher.js';
import { type OperandPart, operationType, RESULT, type RuleBook, type Step } from './rules.js';

/** Turns values into virtual registers, and matched rules into machine instructions. */
export class Expander {
  readonly function: MachineFunction;
  readonly context: SelectionContext;
  readonly matcher: Matcher;
  /** Where `emit` appends. */
  code: MachineInstruction[] = [];
  location: SourceLocation | undefined = undefined;
  /** What `{table}` stands for. */
  tableLabel: string = '';
  private readonly syntax: AssemblySyntax;
  /** By value id; 0 until something asks for the value. */
  private readonly registers: Int32Array;
  private readonly aliases = new Map<number, number>();

  constructor(output: MachineFunction, book: RuleBook, context: SelectionContext) {
    this.function = output;
    this.context = context;
    this.syntax = output.target.syntax;
    this.matcher = new Matcher(output.source, book, context);
    this.registers = new Int32Array(output.source.valueCount);
  }

  emit(instruction: MachineInstruction): MachineInstruction {
    instruction.location = this.location;
    this.code.push(instruction);
    return instruction;
  }

  newRegister(type: Type): number {
    return this.function.newRegister(this.function.target.registers.classOf(type));
  }

  isWanted(value: Value): boolean {
    return this.registers[value.id] !== 0;
  }

  /** The register that holds a value, which is thereby wanted. A constant is loaded here. */
  registerOf(value: Value): number {
    if (!isConstant(value)) return (this.registers[value.id] ||= this.newRegister(value.type));
    const { zero } = this.function.target.registers;
    const isZero = value.op === 'const' && value.value === 0n && isInteger(value.type);
    if (isZero && zero !== undefined) return zero;
    const register = this.newRegister(value.type);
    this.copyInto(register, value);
    return register;
  }

  copyInto(register: number, value: Value): void {
    if (value.op === 'slot') {
      this.frameAddress(register, { slot: value.slot, offset: Number(value.value) });
    } else if (value.op === 'undefined') {
      this.emit(new MachineInstruction('constant', '', [register], []));
    } else if (isConstant(value)) this.expand(this.withLinkableOffset(value), register);
    else this.emit(this.function.move(register, this.registerOf(value)));
  }

  frameAddress(register: number, frame: FrameReference): void {
    const kind = frame.slot === 'dynamic' ? 'plain' : 'constant';
    this.emit(new MachineInstruction(kind, FRAME_ADDRESS, [register], [])).frame = frame;
  }

  /** Emits the rule that matches `root`, with its result in `result`. */
  expand(root: Instruction, result: number): void {
    const bindings: Bindings = [{ register: result, type: root.type }];
    const rule = this.matcher.match(root, bindings);
    if (!rule) {
      const message = `the target has no instruction for '${root.op}.${operationType(root)}'`;
      throw new BackendError('sorry', message, root.location);
    }
    if (rule.alias !== undefined) {
      const source = bindings[rule.alias] as Value;
      if (isConstant(source)) this.copyInto(result, source);
      else this.aliases.set(result, this.registerOf(source));
    }
    for (const step of rule.steps) {
      const instruction = this.instantiate(step, bindings, root);
      const isRepeatable = isConstant(root) || root.op === 'jumpTable';
      if (isRepeatable && instruction.inputs.length === 0) instruction.kind = 'constant';
      if (rule.inverse)
        instruction.inverse = this.instantiate(rule.inverse, bindings, root).template;
      this.emit(instruction);
    }
  }

  /** Replaces the results of rules without instructions by what they stand for. */
  resolveAliases(): void {
    if (this.aliases.size === 0) return;
    for (const block of this.function.blocks) {
      for (const { inputs } of block.instructions) {
        for (let index = 0; index < inputs.length; index++)
          inputs[index] = this.resolveAlias(inputs[index]);
      }
    }
  }

  resolveAlias(register: number): number {
    while (this.aliases.has(register)) register = this.aliases.get(register)!;
    return register;
  }

  /** An address that the loader supplies takes no offset, and no relocation takes a huge one. */
  private withLinkableOffset(constant: Value): Value {
    if (constant.op !== 'address' || constant.value === 0n) return constant;
    const { symbol, type, value } = constant;
    const isDirect = this.context.isLocal(symbol) && !this.context.isThreadLocal(symbol);
    if (isDirect && BigInt.asIntN(24, value) === value) return constant;
    const operands = [
      this.context.withoutOffset(constant),
      this.function.source.constant(type, value),
    ];
    return new Instruction(-1, 'add', type, operands, undefined);
  }

  private instantiate(step: Step, bindings: Bindings, root: Instruction): MachineInstruction {
    const instruction = new MachineInstruction('plain', '', [], []);
    instruction.writesEarly = step.writesEarly;
    for (const part of step.parts) {
      if (part.kind === 'text') instruction.template += part.text;
      else if (part.kind === 'table') instruction.template += this.tableLabel;
      else if (part.kind === 'dialects') {
        instruction.template += part.texts.at(this.syntax.dialect ?? 0) ?? '';
      } else if (part.kind === 'read') {
        instruction.template += this.read(instruction, step, bindings, part);
      } else instruction.template += this.write(instruction, root, bindings, part);
    }
    return instruction;
  }

  private write(
    writer: MachineInstruction,
    root: Instruction,
    bindings: Bindings,
    part: OperandPart,
  ): string {
    const { binding } = part;
    const type = part.type ?? (root.type === 'void' ? this.function.source.addressType : root.type);
    const register =
      binding === RESULT ? (bindings[RESULT] as Held).register : this.newRegister(type);
    bindings[binding] = { register, type };
    return placeholder(writer.outputs.push(register) - 1, this.codeOf(part, type));
  }

  private read(
    user: MachineInstruction,
    step: Step,
    bindings: Bindings,
    part: OperandPart,
  ): string {
    const input = (register: number, code?: string): string => {
      const output = user.outputs.indexOf(register);
      const index = output >= 0 ? output : step.outputCount + user.inputs.push(register) - 1;
      return placeholder(index, code);
    };
    let operand = bindings[part.binding];
    if (typeof operand === 'string') {
      const { immediate } = this.syntax.prefixes;
      return immediate && /^-?\d/.test(operand) ? immediate + operand : operand;
    }
    if (operand instanceof Instruction) {
      operand = bindings[part.binding] = { register: this.registerOf(operand), type: operand.type };
    }
    if ('register' in operand) return input(operand.register, this.codeOf(part, operand.type));
    const { base, offset, size } = operand;
    if (base.op !== 'slot') {
      return this.function.target.patterns.memory(input(this.registerOf(base)), offset);
    }
    user.frame = { slot: base.slot, offset: Number(base.value) + offset, size };
    return '%f';
  }

  private codeOf({ code, type }: OperandPart, held: Type): string | undefined {
    return code ?? this.syntax.operandCodes?.forType(type ?? held);
  }
}
