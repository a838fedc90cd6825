import { BackendError } from '../../ir/errors.js';
import type { AsmOperand, Instruction, Value } from '../../ir/instruction.js';
import { isFloat, type Type } from '../../ir/types.js';
import type { Target } from '../../targets/target.js';
import { MachineInstruction, placeholder } from '../machine.js';
import type { Expander } from './expander.js';

/** An operand as the template prints it. */
interface Printed {
  readonly text: string;
  readonly isConstant: boolean;
}

const ANY_REGISTER = /[gXp]/;
const ANY_INTEGER = /[ingX]/;
const ANY_SYMBOL = /[isSX]/;

/** Keeps one part of each `{a|b}`. A `%` takes the meaning from the character after it. */
function inDialect(template: string, dialect: number | undefined): string {
  if (dialect === undefined) return template;
  return template.replace(/%.|\{((?:%.|[^%}])*)\}/g, (whole, parts?: string) => {
    if (parts === undefined) return whole;
    return [...`${parts}|`.matchAll(/((?:%.|[^%|])*)\|/g)].at(dialect)?.[1] ?? '';
  });
}

/** GCC's "Extended Asm": binds operands by their constraints, and fills in the template. */
class AsmSelector {
  private readonly expander: Expander;
  private readonly target: Target;
  private readonly source: Instruction;
  private readonly selected = new MachineInstruction('asm', '', [], []);
  /** By output number, for those in registers. */
  private readonly outputRegisters = new Map<number, number>();
  /** Inputs that share an output's register. They come last, as the template never names them. */
  private readonly tied: number[] = [];

  constructor(expander: Expander, source: Instruction) {
    this.expander = expander;
    this.target = expander.function.target;
    this.source = source;
  }

  run(results: readonly Instruction[]): void {
    const { expander, selected } = this;
    const { outputs, inputs, clobbers, template, isBasic } = this.source.asm;
    outputs.forEach((output, index) => {
      const type = results.find((result) => result.index === index)?.type;
      if (!output.inMemory) this.bindOutput(output, index, type ?? this.valueOf(output)?.type);
    });
    const printed = [...outputs, ...inputs].map((operand, index) => this.print(operand, index));
    selected.inputs.push(...this.tied);
    selected.template = isBasic ? template.replaceAll('%', '%%') : this.fill(template, printed);
    selected.writesEarly = outputs.some(({ constraint }) => constraint.includes('&'));
    selected.isTied = true;
    selected.clobbers = clobbers
      .filter((name) => name !== 'memory' && name !== 'cc')
      .map((name) => this.namedRegister(name));
    expander.emit(selected);
    for (const result of results) {
      const register = this.outputRegisters.get(result.index)!;
      expander.emit(expander.function.move(expander.registerOf(result), register));
    }
  }

  private bindOutput(output: AsmOperand, index: number, type: Type | undefined): void {
    const register = this.registerFor(output, type);
    this.outputRegisters.set(index, register);
    this.selected.outputs.push(register);
    const initial = this.valueOf(output);
    if (initial) this.tie(register, initial);
  }

  private tie(register: number, value: Value): void {
    this.expander.copyInto(register, value);
    this.tied.push(register);
  }

  private print(operand: AsmOperand, index: number): Printed {
    const { selected, expander } = this;
    const input = (register: number): string =>
      placeholder(selected.outputs.length + selected.inputs.push(register) - 1);
    const value = this.valueOf(operand)!;
    const partner = this.partnerOf(operand);
    const shared = this.outputRegisters.get(partner ?? index);
    if (shared !== undefined) {
      if (partner !== undefined) this.tie(shared, value);
      return { text: placeholder(selected.outputs.indexOf(shared)), isConstant: false };
    }
    if (operand.inMemory || partner !== undefined) {
      const text = this.target.inlineAsm.memoryAt(input(expander.registerOf(value)));
      return { text, isConstant: false };
    }
    const constant = operand.register === undefined && this.constantText(operand, value);
    if (constant) return { text: constant, isConstant: true };
    const register = this.registerFor(operand, value.type);
    expander.copyInto(register, value);
    return { text: input(register), isConstant: false };
  }

  /** The output that a constraint such as `0` or `[name]` refers to. */
  private partnerOf({ constraint }: AsmOperand): number | undefined {
    const [, number, name] = /(\d+)|\[(\w+)\]/.exec(constraint) ?? [];
    return number !== undefined || name !== undefined ? this.indexOf(number ?? name) : undefined;
  }

  private constantText({ constraint }: AsmOperand, value: Value): string | undefined {
    if (value.op === 'address' && ANY_SYMBOL.test(constraint)) {
      return value.symbol + (value.value === 0n ? '' : `+${value.value}`);
    }
    if (value.op !== 'const' || isFloat(value.type)) return undefined;
    const { constantConstraints } = this.target.inlineAsm;
    const fits = [...constraint].some((letter) => constantConstraints[letter]?.(value.value));
    return fits || ANY_INTEGER.test(constraint) ? String(value.value) : undefined;
  }

  private registerFor({ constraint, register }: AsmOperand, type: Type | undefined): number {
    const { registers, inlineAsm, layout } = this.target;
    const natural = registers.classOf(type ?? layout.addressType);
    const offered = [...constraint].flatMap(
      (letter) => inlineAsm.registerConstraints[letter] ?? [],
    );
    if (ANY_REGISTER.test(constraint)) offered.push(natural);
    if (offered.length === 0) this.fail('error', `impossible constraint '${constraint}' in 'asm'`);
    if (type && !offered.includes(natural)) {
      this.fail('sorry', `an 'asm' operand of type ${type} with the constraint '${constraint}'`);
    }
    if (register !== undefined) return this.namedRegister(register);
    return this.expander.function.newRegister(type ? natural : offered[0]);
  }

  private namedRegister(written: string): number {
    const name = written.replace(/^[%#]/, '');
    const register =
      this.target.inlineAsm.registerAliases.get(name) ?? this.target.registers.names.indexOf(name);
    return register >= 0
      ? register
      : this.fail('error', `unknown register name '${name}' in 'asm'`);
  }

  private fill(template: string, printed: readonly Printed[]): string {
    const reference = /%(?:([%={|}])|([a-zA-Z]?)(?:(\d+)|\[(\w+)\])|)/g;
    const { dialect, prefixes } = this.target.syntax;
    return inDialect(template, dialect).replace(
      reference,
      (_, ...[special, letter, number, name]: string[]) => {
        if (special) return special === '%' || special === '=' ? `%${special}` : special;
        const operand = printed[this.indexOf(number ?? name)];
        if (!operand) return this.fail('error', "invalid 'asm': operand number out of range");
        if (letter === '') return (operand.isConstant ? prefixes.immediate : '') + operand.text;
        if (letter === 'c' && operand.isConstant) return operand.text;
        const modified = this.target.inlineAsm.modify(letter, operand.text, operand.isConstant);
        return modified ?? this.fail('sorry', `the operand modifier '%${letter}' in 'asm'`);
      },
    );
  }

  private indexOf(reference: string | undefined): number {
    if (reference === undefined) return -1;
    if (/^\d/.test(reference)) return Number(reference);
    const { outputs, inputs } = this.source.asm;
    return [...outputs, ...inputs].findIndex(({ name }) => name === reference);
  }

  private valueOf({ argument }: AsmOperand): Value | undefined {
    return argument === undefined ? undefined : this.source.operands[argument];
  }

  private fail(status: 'error' | 'sorry', message: string): never {
    throw new BackendError(status, message, this.source.location);
  }
}

/** `results` are the `result` instructions of this `asm` that something uses. */
export function selectInlineAsm(
  expander: Expander,
  source: Instruction,
  results: readonly Instruction[],
): void {
  new AsmSelector(expander, source).run(results);
}
