import type { Slot } from '../../ir/instruction.js';
import {
  FRAME_ADDRESS,
  type MachineBlock,
  type MachineFunction,
  type MachineInstruction,
  registerText,
} from '../machine.js';
import { describeChange, type FrameState, statesOnEntry } from '../unwind.js';
import type { AssemblyWriter } from './writer.js';

/** How a block ends once its neighbor is known. */
interface Ending {
  readonly branch?: { readonly template: string; readonly to: MachineBlock };
  readonly jump?: MachineBlock;
}

function endingOf(block: MachineBlock, next: MachineBlock | undefined): Ending {
  const { kind, template, inverse } = block.terminator;
  const [first, second] = block.successors;
  if (kind === 'jump') return first === next ? {} : { jump: first };
  if (kind !== 'branch') return {};
  const isInverted = first === next || (second !== next && block.chances[1] > block.chances[0]);
  const [to, other] = isInverted ? [second, first] : [first, second];
  const branch = { template: isInverted ? inverse : template, to };
  return other === next ? { branch } : { branch, jump: other };
}

class FunctionWriter {
  private readonly writer: AssemblyWriter;
  private readonly code: MachineFunction;
  private readonly nameOf: (register: number, code?: string) => string;
  private readonly endings: readonly Ending[];
  private readonly labels = new Map<MachineBlock, string>();
  private readonly isFar: boolean;
  /** Absent unless call-frame information is wanted. */
  private readonly states: ReadonlyMap<MachineBlock, FrameState> | undefined;
  private state: FrameState | undefined;
  private previousLine: string = '';

  constructor(writer: AssemblyWriter, code: MachineFunction, unwinds: boolean) {
    this.writer = writer;
    this.code = code;
    this.nameOf = (register, letter) => registerText(code.target, register, letter);
    const { blocks } = code;
    const { localLabel } = code.target.syntax.prefixes;
    this.states = unwinds ? statesOnEntry(code) : undefined;
    this.state = this.states?.get(blocks[0]);
    this.endings = blocks.map((block, index) => endingOf(block, blocks[index + 1]));
    const targets = new Set([
      ...this.endings.flatMap(({ branch, jump }) => [branch?.to, jump]),
      ...blocks.flatMap(({ table, successors }) => (table ? successors : [])),
    ]);
    for (const block of blocks) {
      if (targets.has(block))
        this.labels.set(block, `${localLabel}${code.source.name}.${this.labels.size + 1}`);
    }
    const length = blocks.reduce((sum, { instructions }) => sum + instructions.length, 0);
    this.isFar = length > code.target.syntax.nearJumpReach;
  }

  write(): void {
    const { writer, code } = this;
    const { name, attributes, labels } = code.source;
    const { section, alignment = 1 } = attributes;
    writer.section(section ? `.section\t${section},"ax",@progbits` : '.text');
    writer.align(Math.max(alignment, code.target.syntax.functionAlignment));
    writer.binding(name);
    writer.line(`.type\t${name}, @function`);
    writer.label(name);
    writer.locate(attributes.location);
    if (this.states) writer.line('.cfi_startproc');
    const placed = new Set(code.blocks.map(({ addressLabel }) => addressLabel));
    for (const label of labels) if (!placed.has(label)) writer.label(label);
    code.blocks.forEach((block, index) => this.block(block, this.endings[index]));
    if (this.states) writer.line('.cfi_endproc');
    writer.line(`.size\t${name}, .-${name}`);
    for (const block of code.blocks) this.table(block);
  }

  private block(block: MachineBlock, { branch, jump }: Ending): void {
    const { writer } = this;
    const { syntax } = this.code.target;
    const { terminator } = block;
    if (block.addressLabel) writer.label(block.addressLabel);
    if (this.labels.has(block)) writer.label(this.labels.get(block)!);
    this.enter(this.states?.get(block));
    for (const instruction of block.instructions) {
      if (instruction.kind !== 'branch' && instruction.kind !== 'jump')
        this.instruction(instruction);
      this.enter(instruction.frameState);
    }
    if (branch || jump) writer.locate(terminator.location);
    if (branch && this.isFar) {
      const opposite =
        branch.template === terminator.template ? terminator.inverse : terminator.template;
      this.line(this.fill(terminator, opposite, '1f'));
      this.line(syntax.jump(this.labels.get(branch.to)!, true));
      writer.label('1');
    } else if (branch)
      this.line(this.fill(terminator, branch.template, this.labels.get(branch.to)));
    if (jump) this.line(syntax.jump(this.labels.get(jump)!, this.isFar));
  }

  private enter(state: FrameState | undefined): void {
    if (!state || !this.state) return;
    for (const line of describeChange(this.state, state, this.code.target)) this.writer.line(line);
    this.state = state;
  }

  private instruction(instruction: MachineInstruction): void {
    const { writer } = this;
    const { syntax } = this.code.target;
    const { kind, frame, outputs } = instruction;
    const template = kind === 'return' ? syntax.return : instruction.template;
    if (template === '') return;
    writer.locate(instruction.location);
    if (kind === 'asm') {
      const text = this.fill(instruction, template, String(writer.unique()));
      return writer.verbatim(`#APP\n\t${text}\n#NO_APP`);
    }
    if (!frame) return this.lines(this.fill(instruction, template));
    const { base, offset } = this.code.frame!.locate(frame);
    if (template === FRAME_ADDRESS) {
      const lines = syntax.addOffset(this.nameOf(outputs[0]), this.nameOf(base), offset);
      return this.lines(lines.join('\n'));
    }
    const size = frame.size ?? (frame.slot as Slot).size;
    const { setup, operand } = syntax.memoryOperand(this.nameOf(base), offset, size);
    this.lines([...setup, this.fill(instruction, template, operand)].join('\n'));
  }

  private lines(text: string): void {
    if (!text.includes('\n')) return this.line(text);
    for (const line of text.split('\n')) {
      if (line.endsWith(':')) this.writer.verbatim(line);
      else this.line(line);
    }
  }

  private line(text: string): void {
    const { preScan, postScan } = this.code.target.syntax;
    if (preScan) for (const line of preScan(text, this.previousLine)) this.writer.line(line);
    this.writer.line(text);
    if (postScan) for (const line of postScan(text)) this.writer.line(line);
    this.previousLine = text;
  }

  private fill(instruction: MachineInstruction, template: string, special = ''): string {
    return instruction.fill(template, this.nameOf, special);
  }

  /** Entries are distances from the table, so that the loader has nothing to relocate. */
  private table({ table, successors }: MachineBlock): void {
    if (!table) return;
    const { writer } = this;
    const directive = this.code.target.syntax.dataDirectives[4];
    writer.section('.section\t.rodata');
    writer.align(4);
    writer.label(table.label);
    for (const entry of table.entries) {
      writer.line(`${directive}\t${this.labels.get(successors[entry])}-${table.label}`);
    }
  }
}

export function writeFunction(
  writer: AssemblyWriter,
  code: MachineFunction,
  unwinds: boolean,
): void {
  new FunctionWriter(writer, code, unwinds).write();
}
