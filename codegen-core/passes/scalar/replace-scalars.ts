import type { Emitter } from '../../ir/emitter.js';
import type { IrFunction } from '../../ir/function.js';
import { callsReturnsTwice } from '../../ir/graph.js';
import type { Instruction, Slot, Value } from '../../ir/instruction.js';
import { type Replacement, rewrite } from '../../ir/rewrite.js';
import { alignmentAt, sizeOf, valueTypeOf } from '../../ir/types.js';
import { Variables } from '../../ir/variables.js';
import { isVectorInstruction } from '../../ir/vector-operations.js';
import { isAccessedAddress, isVolatile } from '../analysis/aliases.js';
import { type Chunk, extendNarrow, extractBytes, joinBytes } from '../lowering/bytes.js';
import type { PassContext } from '../pass.js';
import { cutPartitions, Partition } from './partition.js';

type Partitions = (Partition | undefined)[];

function sizeAccessed(user: Instruction): number {
  const isScalar = user.op === 'load' || user.op === 'store';
  return isScalar ? sizeOf(user.access.type) : user.memoryBlock.size;
}

/** By slot id, for those that are only accessed, at known offsets within their bounds. */
function findCandidates(
  owner: IrFunction,
  context: PassContext,
): { partitions: Partitions; blockOperations: Instruction[]; rejectsAny: boolean } {
  const partitions: Partitions = new Array<undefined>(owner.slotCount).fill(undefined);
  const isRejected = new Uint8Array(owner.slotCount);
  const blockOperations: Instruction[] = [];
  const note = (user: Instruction, index: number, slot: Slot, offset: number): void => {
    // At -O0 a variable stays in memory, and only temporaries go.
    const isEligible =
      isAccessedAddress(user, index) &&
      !isVectorInstruction(user) &&
      !slot.area &&
      (context.optimizes || slot.name === '');
    if (!isEligible || isVolatile(user) || offset < 0 || offset + sizeAccessed(user) > slot.size) {
      isRejected[slot.id] = 1;
      partitions[slot.id] = undefined;
      return;
    }
    const partition = (partitions[slot.id] ??= new Partition());
    if (user.op === 'load' || user.op === 'store') partition.addScalar(offset, user.access.type);
    else {
      partition.addBlock(offset, user.memoryBlock.size);
      if (blockOperations.at(-1) !== user) blockOperations.push(user);
    }
  };
  for (const { instructions } of owner.blocks) {
    for (const user of instructions) {
      for (let index = 0; index < user.operands.length; index++) {
        const { op, slot, value } = user.operands[index];
        if (op === 'slot' && !isRejected[slot.id]) note(user, index, slot, Number(value));
      }
    }
  }
  return { partitions, blockOperations, rejectsAny: isRejected.includes(1) };
}

class ScalarReplacement {
  private readonly partitions: Partitions;
  private readonly variables: Variables;
  private readonly variableOf = new Map<Chunk, number>();

  constructor(owner: IrFunction, partitions: Partitions) {
    this.partitions = partitions;
    this.variables = new Variables(owner);
  }

  run(owner: IrFunction): void {
    rewrite(owner, (instruction, emitter) => this.visit(instruction, emitter));
    this.variables.resolve();
  }

  private piecesAt(address: Value, size: number): readonly Chunk[] | undefined {
    if (address.op !== 'slot') return undefined;
    return this.partitions[address.slot.id]?.piecesWithin(Number(address.value), size);
  }

  private variable(piece: Chunk): number {
    if (!this.variableOf.has(piece))
      this.variableOf.set(piece, this.variables.create(valueTypeOf(piece.type)));
    return this.variableOf.get(piece)!;
  }

  private visit(instruction: Instruction, emitter: Emitter): Replacement {
    const { op, operands } = instruction;
    if (op === 'copyMemory' || op === 'clearMemory')
      return this.blockOperation(instruction, emitter);
    if (op !== 'load' && op !== 'store') return undefined;
    const { type, signed } = instruction.access;
    if (op === 'store')
      return this.write(emitter, operands[0], type, operands[1]) ? 'drop' : undefined;
    const value = this.read(emitter, operands[0], type);
    return value && extendNarrow(emitter, value, type, signed);
  }

  private read(emitter: Emitter, address: Value, type: Chunk['type']): Value | undefined {
    const pieces = this.piecesAt(address, sizeOf(type));
    if (!pieces) return undefined;
    const parts = pieces.map((piece) => {
      const held = this.variables.get(emitter, this.variable(piece));
      // Padding that was never set holds anything, also above its bytes.
      const value = pieces.length > 1 ? extendNarrow(emitter, held, piece.type, false) : held;
      return { offset: piece.offset - Number(address.value), value };
    });
    return joinBytes(emitter, type, parts);
  }

  private write(emitter: Emitter, address: Value, type: Chunk['type'], value: Value): boolean {
    const pieces = this.piecesAt(address, sizeOf(type));
    for (const piece of pieces ?? []) {
      const part = extractBytes(emitter, value, {
        ...piece,
        offset: piece.offset - Number(address.value),
      });
      this.variables.set(
        emitter,
        this.variable(piece),
        extendNarrow(emitter, part, piece.type, false),
      );
    }
    return pieces !== undefined;
  }

  private blockOperation({ operands, memoryBlock }: Instruction, emitter: Emitter): Replacement {
    const [to, from] = [operands[0], operands.at(1)];
    const leader = operands.find((address) => this.piecesAt(address, memoryBlock.size));
    if (!leader) return undefined;
    for (const { offset: position, type } of this.piecesAt(leader, memoryBlock.size)!) {
      const offset = position - Number(leader.value);
      const options = {
        alignment: Math.min(alignmentAt(memoryBlock.alignment, offset), sizeOf(type)),
      };
      const [source, place] = [from && emitter.offset(from, offset), emitter.offset(to, offset)];
      const value = source
        ? (this.read(emitter, source, type) ?? emitter.load(type, source, options))
        : emitter.constant(valueTypeOf(type), 0);
      if (!this.write(emitter, place, type, value)) emitter.store(type, place, value, options);
    }
    return 'drop';
  }
}

/** Turns the slots whose address goes nowhere, variables and small aggregates, into SSA values. */
export function replaceScalars(owner: IrFunction, context: PassContext): boolean {
  if (!owner.hasSlots) return false;
  const { partitions, blockOperations, rejectsAny } = findCandidates(owner, context);
  const candidateCount = partitions.filter(Boolean).length;
  if (candidateCount > 0 && callsReturnsTwice(owner)) return false;
  cutPartitions(partitions, blockOperations, context.parameters['sra-max-pieces']);
  const count = partitions.filter(Boolean).length;
  if (count > 0) new ScalarReplacement(owner, partitions).run(owner);
  owner.hasSlots = rejectsAny || count < candidateCount;
  return count > 0;
}
