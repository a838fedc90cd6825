import { memoryAccess } from './emitter.js';
import { BackendError } from './errors.js';
import { type Block, IrFunction } from './function.js';
import type { CallSite, Detail, Instruction, Slot, SwitchCase, Value } from './instruction.js';
import { IrModule } from './module.js';
import type { Opcode } from './opcodes.js';
import {
  type IntegerType,
  type MemoryType,
  type PassedType,
  scalar,
  type Signature,
  type Type,
} from './types.js';
import type { VectorDetail } from './vector-operations.js';

const FUNCTION = /^(internal )?function @([^(]+)(\(.*)$/;
const SLOT = /^slot (\$\w+) (\d+)\/(\d+)(?: (incoming|outgoing))?$/;
const HEADING = /^(\w+)(?: <- (.*))?:$/;
const INSTRUCTION = /^(?:(%\w+) = )?(\w+)(?:\.(\w+))?( [^[]*?)??(?: \[(.*)\])?(?: -> (.*))?$/;

function list(text: string | undefined): string[] {
  return text?.trim() ? text.split(',').map((item) => item.trim()) : [];
}

/** passed-type: `i32` | `u8` | `{` size `/` alignment (`opaque` | (type `*`? `@` offset)*) `}` */
function parsePassedType(text: string): PassedType {
  if (text.startsWith('u')) return scalar(`i${text.slice(1)}` as MemoryType, false);
  if (!text.startsWith('{')) return scalar(text as MemoryType);
  const [extent, ...members] = text.slice(1, -1).split(' ');
  const [size, alignment] = extent.split('/').map(Number);
  if (members[0] === 'opaque') return { kind: 'aggregate', size, alignment };
  const fields = members.map((member) => {
    const [type, offset] = member.split(/\*?@/);
    return { type: type as MemoryType, offset: Number(offset), isPointer: member.includes('*') };
  });
  return { kind: 'aggregate', size, alignment, fields };
}

/** signature: `(` (passed-type | `...`),* `)` passed-type? */
function parseSignature(text: string): Signature {
  const [inside, result] = text.slice(1).split(')');
  const words = list(inside);
  return {
    parameters: words.filter((word) => word !== '...').map(parsePassedType),
    result: result ? parsePassedType(result.trim()) : undefined,
    namedCount: words.includes('...') ? words.indexOf('...') : undefined,
  };
}

/** case: low (`..` high)? `:` successor */
function parseCase(text: string): SwitchCase {
  const [range, successor] = text.split(':');
  const [low, high = low] = range.split('..').map(BigInt);
  return { low, high, successor: Number(successor) };
}

function parseDetail(op: Opcode, text: string): Detail {
  const words = text.split(' ').filter(Boolean);
  const setting = (name: string): number | undefined => {
    const word = words.find((candidate) => candidate.startsWith(`${name}=`));
    return word === undefined ? undefined : Number(word.slice(name.length + 1));
  };
  switch (op) {
    case 'load':
    case 'store':
      return memoryAccess(words[0] as MemoryType, {
        signed: words.includes('signed'),
        volatile: words.includes('volatile'),
        alignment: setting('align'),
        aliasSet: setting('set'),
      });
    case 'call':
    case 'tailCall': {
      const [signature, extras = '{}'] = text.split('; ');
      return { ...(JSON.parse(extras) as CallSite), signature: parseSignature(signature) };
    }
    case 'vector':
    case 'vectorLoad':
    case 'vectorStore':
      return { operation: words[0], shape: words[1], controls: words.slice(2) } as VectorDetail;
    case 'vaArg':
      return parsePassedType(text);
    case 'switch':
      return words.map(parseCase);
    default:
      return text === '' || text === 'nowrap' ? undefined : (JSON.parse(text) as Detail);
  }
}

class FunctionParser {
  private readonly parsed: IrFunction;
  private readonly values = new Map<string, Value>();
  private readonly blocks = new Map<string, Block>();
  private readonly slots = new Map<string, Slot>();
  private readonly withListedPredecessors = new Set<Block>();

  constructor(parsed: IrFunction) {
    this.parsed = parsed;
  }

  line(text: string): void {
    const slot = SLOT.exec(text);
    const heading = HEADING.exec(text);
    if (slot) {
      const [, name, size, alignment, area] = slot;
      this.slots.set(name, this.parsed.newSlot(+size, +alignment, '', area as Slot['area']));
    } else if (heading) this.heading(heading[1], list(heading[2]));
    else this.instruction(text);
  }

  private heading(name: string, predecessors: string[]): void {
    const block = this.block(name);
    this.parsed.blocks.push(block);
    if (predecessors.length === 0) return;
    block.predecessors = predecessors.map((predecessor) => this.block(predecessor));
    this.withListedPredecessors.add(block);
  }

  /** instruction: (value `=`)? opcode (`.` type)? operand,* (`[` detail `]`)? (`->` block,+)? */
  private instruction(text: string): void {
    const match = INSTRUCTION.exec(text);
    const block = this.parsed.blocks.at(-1);
    if (!match || !block) throw new Error('expected a slot, a label or an instruction');
    const [, name, op, type = 'void', operands, detail = '', successors] = match;
    const instruction = name ? this.value(name) : this.placeholder();
    const values = list(operands).map((operand) => this.operand(operand));
    instruction.become(op as Opcode, values, parseDetail(op as Opcode, detail));
    instruction.type = type as Type;
    instruction.noWrap = detail === 'nowrap';
    instruction.block = block;
    block.instructions.push(instruction);
    block.successors = list(successors).map((successor) => this.block(successor));
    for (const successor of block.successors) {
      if (!this.withListedPredecessors.has(successor)) successor.predecessors.push(block);
    }
  }

  /** operand: `%` name | (integer | `?`) `:` type | (`@` symbol | `$` slot) offset? */
  private operand(text: string): Value {
    if (text.startsWith('%')) return this.value(text);
    if (text.startsWith('?:')) return this.parsed.undefinedValue(text.slice(2) as Type);
    const constant = /^(-?\w+):(\w+)$/.exec(text);
    if (constant) return this.parsed.constant(constant[2] as Type, BigInt(constant[1]));
    const [name, offset = '0'] = text.split(/(?=[+-])/);
    if (name.startsWith('@')) return this.parsed.symbolAddress(name.slice(1), BigInt(offset));
    const slot = this.slots.get(name);
    if (!slot) throw new Error(`unknown operand '${text}'`);
    return this.parsed.slotAddress(slot, BigInt(offset));
  }

  private value(name: string): Value {
    if (!this.values.has(name)) this.values.set(name, this.placeholder());
    return this.values.get(name)!;
  }

  private block(name: string): Block {
    if (!this.blocks.has(name)) this.blocks.set(name, this.parsed.newBlock());
    return this.blocks.get(name)!;
  }

  private placeholder(): Instruction {
    return this.parsed.newInstruction('copy', 'void', []);
  }
}

/** Reads functions as `printFunction` writes them. `#` starts a comment line. */
export function parseModule(text: string, file: string, addressType: IntegerType): IrModule {
  const module = new IrModule(file);
  let parser: FunctionParser | undefined;
  text.split('\n').forEach((raw, index) => {
    const line = raw.trim();
    if (line === '' || line.startsWith('#')) return;
    try {
      const [heading, internal, name, signature] = FUNCTION.exec(line) ?? [];
      if (heading) {
        const parsed = new IrFunction(name, parseSignature(signature), {}, addressType);
        module.functions.set(name, parsed);
        module.declare(name, { linkage: internal ? 'internal' : 'external' });
        parser = new FunctionParser(parsed);
      } else if (parser) parser.line(line);
      else throw new Error('expected a function');
    } catch (error) {
      const location = { file, line: index + 1, column: 1 };
      throw new BackendError('error', (error as Error).message, location, { cause: error });
    }
  });
  return module;
}
