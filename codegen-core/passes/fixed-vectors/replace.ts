import {
  fixedLanes,
  isFixedAccess,
  loadFixed,
  storeFixed,
  viewedAs,
  zeroVector,
} from '../../ir/fixed-vectors.js';
import type { IrFunction } from '../../ir/function.js';
import { callsReturnsTwice, someInstruction } from '../../ir/graph.js';
import type { Instruction, Slot, Value } from '../../ir/instruction.js';
import { type Replacement, Rewriter } from '../../ir/rewrite.js';
import { sizeOf } from '../../ir/types.js';
import { Variables } from '../../ir/variables.js';
import { isVectorInstruction } from '../../ir/vector-operations.js';
import type { DataElement, VectorType } from '../../ir/vector-types.js';
import type { VectorUnit } from '../../targets/vector-unit.js';
import { extentOf, isAccessedAddress, isVolatile } from '../analysis/aliases.js';
import { extendNarrow } from '../lowering/bytes.js';
import type { PassContext } from '../pass.js';

/** Bytes of a slot. */
interface Span {
  readonly offset: number;
  readonly size: number;
}

interface Access extends Span {
  readonly user: Instruction;
}

/** A vector within a slot that becomes a variable. */
interface Piece extends Span {
  readonly type: VectorType;
  readonly variable: number;
}

function covers(outer: Span, inner: Span): boolean {
  return outer.offset <= inner.offset && inner.offset + inner.size <= outer.offset + outer.size;
}

function overlaps(first: Span, second: Span): boolean {
  return first.offset < second.offset + second.size && second.offset < first.offset + first.size;
}

function isScalarAccess({ op }: Instruction): boolean {
  return op === 'load' || op === 'store';
}

/** For the slots that are only accessed, at known places within their bounds. */
function findAccesses(owner: IrFunction, { optimizes }: PassContext): Map<Slot, Access[]> {
  const accesses = new Map<Slot, Access[]>();
  const rejected = new Set<Slot>();
  const note = (user: Instruction, index: number, slot: Slot, offset: number): void => {
    const isPlain =
      isAccessedAddress(user, index) &&
      (isVectorInstruction(user) ? isFixedAccess(user) : !isVolatile(user));
    const access = isPlain ? { user, offset, size: extentOf(user).size } : undefined;
    if (!access || !covers({ offset: 0, size: slot.size }, access)) rejected.add(slot);
    else if (!accesses.get(slot)?.push(access)) accesses.set(slot, [access]);
  };
  for (const user of owner.blocks.flatMap(({ instructions }) => instructions)) {
    user.operands.forEach(({ op, slot, value }, index) => {
      // At -O0 a variable stays in memory, and only temporaries go.
      if (op === 'slot' && (optimizes || slot.name === '')) note(user, index, slot, Number(value));
    });
  }
  for (const slot of rejected) accesses.delete(slot);
  return accesses;
}

/** Whether the access can be made on a register that holds `vector`. */
function suits(access: Access, vector: Access, unit: VectorUnit): boolean {
  const { user, offset, size } = access;
  if (user.op === 'clearMemory') return covers(access, vector);
  if (!isScalarAccess(user)) return offset === vector.offset && size === vector.size;
  if (!covers(vector, access) || size > 8 || (offset - vector.offset) % size !== 0) return false;
  const view = viewedAs(vector.user.vector.shape, user.access.type as DataElement);
  return unit.cost('extract', view) !== undefined;
}

function isWorthHolding(vector: Access, accesses: readonly Access[], unit: VectorUnit): boolean {
  const touching = accesses.filter((access) => overlaps(access, vector));
  if (!touching.every((access) => suits(access, vector, unit))) return false;
  // To reach one lane of a group moves all its registers, and memory does better.
  const byLane = touching.filter(({ user }) => isScalarAccess(user));
  return unit.registersFor(vector.user.vector.shape) === 1 || 2 * byLane.length <= touching.length;
}

function vectorsAmong(accesses: readonly Access[], context: PassContext): Access[] {
  const whole = accesses.filter(({ user }) => isVectorInstruction(user));
  const distinct = [...new Map(whole.map((access) => [access.offset, access])).values()];
  if (distinct.length > context.parameters['sra-max-pieces']) return [];
  return distinct.filter((vector) => isWorthHolding(vector, accesses, context.target.vectors!));
}

class VectorReplacement extends Rewriter {
  private readonly variables = new Variables(this.function);
  private readonly pieces = new Map<Slot, Piece[]>();

  hold(slot: Slot, { user, offset, size }: Access): void {
    const type = user.vector.shape;
    const piece = { offset, size, type, variable: this.variables.create(type) };
    if (!this.pieces.get(slot)?.push(piece)) this.pieces.set(slot, [piece]);
  }

  replaceAll(): boolean {
    if (this.pieces.size === 0) return false;
    this.run((instruction) => this.visit(instruction));
    this.variables.resolve();
    return true;
  }

  private piecesAt(address: Value, user: Instruction): Piece[] {
    const pieces = address.op === 'slot' ? this.pieces.get(address.slot) : undefined;
    if (!pieces) return [];
    const span = { offset: Number(address.value), size: extentOf(user).size };
    return pieces.filter((piece) => overlaps(piece, span));
  }

  private read({ variable }: Piece, type: VectorType): Value {
    return fixedLanes(this, type).reinterpret(type, this.variables.get(this, variable));
  }

  private write({ variable, type }: Piece, value: Value): 'drop' {
    this.variables.set(this, variable, fixedLanes(this, type).reinterpret(type, value));
    return 'drop';
  }

  private visit(user: Instruction): Replacement {
    const { op, operands } = user;
    if (op === 'copyMemory') return this.copy(user);
    const pieces = isAccessedAddress(user, 0) ? this.piecesAt(operands[0], user) : [];
    if (pieces.length === 0) return undefined;
    if (op === 'vectorLoad') return this.read(pieces[0], user.vector.shape);
    if (op === 'vectorStore') return this.write(pieces[0], operands[1]);
    if (op !== 'clearMemory') return this.accessLane(user, pieces[0]);
    for (const piece of pieces) this.write(piece, zeroVector(this, piece.type));
    const held = pieces.reduce((sum, { size }) => sum + size, 0);
    return held === user.memoryBlock.size ? 'drop' : undefined;
  }

  private copy(user: Instruction): Replacement {
    const [to, from] = user.operands;
    const [target, source] = user.operands.map((address) => this.piecesAt(address, user).at(0));
    const type = (target ?? source)?.type;
    if (!type) return undefined;
    const { alignment } = user.memoryBlock;
    const value = source ? this.read(source, type) : loadFixed(this, type, from, alignment);
    if (target) return this.write(target, value);
    storeFixed(this, value, to, alignment);
    return 'drop';
  }

  private accessLane({ op, operands, access }: Instruction, piece: Piece): Replacement {
    const view = viewedAs(piece.type, access.type as DataElement);
    const [vectors, vector] = [fixedLanes(this, view), this.read(piece, view)];
    const number = (Number(operands[0].value) - piece.offset) / sizeOf(access.type);
    const lane = this.constant(this.function.addressType, number);
    if (op === 'store')
      return this.write(piece, vectors.fixed('insert', view, [vector, lane, operands[1]]));
    const value = vectors.extract(vector, lane);
    return access.signed ? value : extendNarrow(this, value, access.type, false);
  }
}

/** Turns the fixed vectors in slots whose address goes nowhere into SSA values. */
export function replaceVectors(owner: IrFunction, context: PassContext): boolean {
  if (!context.target.vectors || !owner.hasSlots) return false;
  if (!someInstruction(owner, isFixedAccess) || callsReturnsTwice(owner)) return false;
  const replacement = new VectorReplacement(owner);
  for (const [slot, accesses] of findAccesses(owner, context)) {
    for (const vector of vectorsAmong(accesses, context)) replacement.hold(slot, vector);
  }
  return replacement.replaceAll();
}
