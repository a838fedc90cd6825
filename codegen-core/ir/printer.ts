import type { Block, IrFunction } from './function.js';
import type { CallSite, Instruction, MemoryAccess, Slot, Value } from './instruction.js';
import { type PassedType, type Signature, sizeOf } from './types.js';

function printPassedType(passed: PassedType): string {
  if (passed.kind === 'scalar') return passed.signed ? passed.type : `u${passed.type.slice(1)}`;
  const fields = passed.fields?.map(
    ({ type, offset, isPointer }) => ` ${type}${isPointer ? '*' : ''}@${offset}`,
  );
  return `{${passed.size}/${passed.alignment}${fields?.join('') ?? ' opaque'}}`;
}

function printSignature({ parameters, result, namedCount }: Signature): string {
  const words = parameters.map(printPassedType);
  if (namedCount !== undefined) words.splice(namedCount, 0, '...');
  return `(${words.join(', ')})${result ? ` ${printPassedType(result)}` : ''}`;
}

function printAccess({ type, signed, volatile, alignment, aliasSet }: MemoryAccess): string {
  const words = [
    type,
    signed && 'signed',
    volatile && 'volatile',
    alignment !== sizeOf(type) && `align=${alignment}`,
    aliasSet !== 0 && `set=${aliasSet}`,
  ];
  return words.filter(Boolean).join(' ');
}

function printSite({ signature, ...rest }: CallSite): string {
  const extras = JSON.stringify({ ...rest, returnsTwice: rest.returnsTwice || undefined });
  return printSignature(signature) + (extras === '{}' ? '' : `; ${extras}`);
}

function printDetail(instruction: Instruction): string {
  switch (instruction.op) {
    case 'load':
    case 'store':
      return printAccess(instruction.access);
    case 'call':
    case 'tailCall':
      return printSite(instruction.site);
    case 'vector':
    case 'vectorLoad':
    case 'vectorStore': {
      const { operation, shape, controls } = instruction.vector;
      return [operation, shape, ...controls].join(' ');
    }
    case 'vaArg':
      return printPassedType(instruction.passedType);
    case 'switch':
      return instruction.cases
        .map(({ low, high, successor }) => `${low}${low === high ? '' : `..${high}`}:${successor}`)
        .join(' ');
    default:
      return instruction.noWrap ? 'nowrap' : (JSON.stringify(instruction.detail) ?? '');
  }
}

/** Numbers things as they first appear, so that the text does not depend on a pass's history. */
class Numbering<Item> extends Map<Item, number> {
  of(item: Item): number {
    if (!this.has(item)) this.set(item, this.size);
    return this.get(item)!;
  }
}

class FunctionPrinter {
  private readonly values = new Numbering<Value>();
  private readonly blocks = new Numbering<Block>();
  private readonly slots = new Numbering<Slot>();

  print(printed: IrFunction): string {
    for (const block of printed.blocks) {
      this.blocks.of(block);
      for (const value of block.instructions) if (value.type !== 'void') this.values.of(value);
    }
    const body = printed.blocks.flatMap((block) => [
      this.heading(block),
      ...block.instructions.map((instruction) => `  ${this.instruction(instruction, block)}`),
    ]);
    const slots = [...this.slots].map(([{ size, alignment, area }, number]) =>
      `  slot $${number} ${size}/${alignment} ${area ?? ''}`.trimEnd(),
    );
    const heading = `function @${printed.name}${printSignature(printed.signature)}`;
    return [heading, ...slots, ...body, ''].join('\n');
  }

  private heading(block: Block): string {
    const hasPhis = block.instructions[0]?.op === 'phi';
    const predecessors = hasPhis ? ` <- ${this.labels(block.predecessors)}` : '';
    return `${this.labels([block])}${predecessors}:`;
  }

  private labels(blocks: readonly Block[]): string {
    return blocks.map((block) => `b${this.blocks.of(block)}`).join(', ');
  }

  private instruction(instruction: Instruction, block: Block): string {
    const { op, type, operands } = instruction;
    const isUsedVoid = op === 'asm' || (op === 'call' && instruction.site.registers !== undefined);
    const detail = printDetail(instruction);
    const leads = instruction === block.terminator && block.successors.length > 0;
    const words = [
      (type !== 'void' || isUsedVoid) && `${this.operand(instruction)} =`,
      type === 'void' ? op : `${op}.${type}`,
      operands.map((operand) => this.operand(operand)).join(', '),
      detail && `[${detail}]`,
      leads && `-> ${this.labels(block.successors)}`,
    ];
    return words.filter(Boolean).join(' ');
  }

  private operand(value: Value): string {
    const offset = value.value === 0n ? '' : `${value.value > 0n ? '+' : ''}${value.value}`;
    if (value.op === 'const') return `${value.value}:${value.type}`;
    if (value.op === 'undefined') return `?:${value.type}`;
    if (value.op === 'address') return `@${value.symbol}${offset}`;
    if (value.op === 'slot') return `$${this.slots.of(value.slot)}${offset}`;
    return `%${this.values.of(value)}`;
  }
}

/** The text that `parseModule` reads. */
export function printFunction(printed: IrFunction): string {
  return new FunctionPrinter().print(printed);
}
