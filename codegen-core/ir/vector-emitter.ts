import type { Emitter } from './emitter.js';
import type { Value } from './instruction.js';
import type { Type } from './types.js';
import type {
  FixedOperation,
  VectorBinary,
  VectorComparison,
  VectorControl,
  VectorConversion,
  VectorLoad,
  VectorOperation,
  VectorReduction,
  VectorStore,
  VectorUnary,
} from './vector-operations.js';
import {
  type DataElement,
  elementOf,
  isVector,
  maskFor,
  scalarFor,
  type VectorType,
  withElement,
} from './vector-types.js';

const ROLES: readonly (keyof VectorControl)[] = ['length', 'mask', 'merge'];

export function vectorTypeOf({ type }: Value): VectorType {
  if (!isVector(type)) throw new Error(`expected a vector, not ${type}`);
  return type;
}

/** Where the lanes lie: side by side, `stride` bytes apart, or at `offsets` from the address. */
export interface VectorPlace {
  readonly address: Value;
  readonly stride?: Value;
  readonly offsets?: Value;
}

/** The one way to make vector instructions. All that one emitter makes have the same control. */
export class VectorEmitter {
  readonly scalars: Emitter;
  readonly control: VectorControl;

  constructor(scalars: Emitter, control: VectorControl = {}) {
    this.scalars = scalars;
    this.control = control;
  }

  /** The same place, with some of the control replaced. */
  with(control: VectorControl): VectorEmitter {
    return new VectorEmitter(this.scalars, { ...this.control, ...control });
  }

  laneCount(shape: VectorType): Value {
    return this.emit('laneCount', shape, [], this.word, {});
  }

  /** How many of the wanted lanes to take in one go. */
  length(shape: VectorType, wanted: Value): Value {
    return this.emit('length', shape, [wanted], this.word, {});
  }

  splat(type: VectorType, scalar: Value): Value {
    return this.emit('splat', type, [scalar]);
  }

  /** An integer in each lane. */
  constant(type: VectorType, value: bigint | number): Value {
    return this.splat(type, this.scalars.constant(scalarFor(elementOf(type)), value));
  }

  index(type: VectorType): Value {
    return this.emit('index', type, []);
  }

  binary(operation: VectorBinary, left: Value, right: Value): Value {
    return this.emit(operation, vectorTypeOf(left), [left, right]);
  }

  unary(operation: VectorUnary, source: Value): Value {
    return this.emit(operation, vectorTypeOf(source), [source]);
  }

  compare(operation: VectorComparison, left: Value, right: Value): Value {
    const shape = vectorTypeOf(left);
    return this.emit(operation, shape, [left, right], maskFor(shape));
  }

  convert(operation: VectorConversion, element: DataElement, source: Value): Value {
    return this.emit(operation, withElement(vectorTypeOf(source), element), [source]);
  }

  select(mask: Value, ifTrue: Value, ifFalse: Value): Value {
    return this.emit('select', vectorTypeOf(ifTrue), [mask, ifTrue, ifFalse]);
  }

  /** A narrow result is sign-extended. */
  reduce(operation: VectorReduction, source: Value, start: Value): Value {
    return this.emit(operation, vectorTypeOf(source), [source, start], start.type);
  }

  extract(source: Value, lane: Value): Value {
    const shape = vectorTypeOf(source);
    return this.emit('extract', shape, [source, lane], scalarFor(elementOf(shape)), {});
  }

  rearrange(
    operation: 'shiftIn' | 'slideDown' | 'slideUp' | 'permute',
    source: Value,
    by: Value,
  ): Value {
    return this.emit(operation, vectorTypeOf(source), [source, by]);
  }

  reinterpret(type: VectorType, source: Value): Value {
    return source.type === type ? source : this.emit('reinterpret', type, [source], type, {});
  }

  fixed(operation: FixedOperation, type: VectorType, sources: Value[]): Value {
    return this.emit(operation, type, sources, type, {});
  }

  firstTrue(mask: Value): Value {
    return this.emit('firstTrue', vectorTypeOf(mask), [mask], this.word);
  }

  load(type: VectorType, { address, stride, offsets }: VectorPlace): Value {
    const operation: VectorLoad = offsets ? 'loadIndexed' : stride ? 'loadStrided' : 'load';
    const spread = offsets ?? stride;
    return this.emit(operation, type, spread ? [address, spread] : [address]);
  }

  /** The lanes from an address on that can be read without a fault, or some of them. */
  loadSome(type: VectorType, address: Value): { value: Value; count: Value } {
    const value = this.emit('loadSome', type, [address]);
    return { value, count: this.emit('loadedCount', type, [value], this.word, {}) };
  }

  store(value: Value, { address, stride, offsets }: VectorPlace): void {
    const operation: VectorStore = offsets ? 'storeIndexed' : stride ? 'storeStrided' : 'store';
    const spread = offsets ?? stride;
    const sources = spread ? [address, spread, value] : [address, value];
    this.emit(operation, vectorTypeOf(value), sources, 'void');
  }

  private get word(): Type {
    return this.scalars.function.addressType;
  }

  private emit(
    operation: VectorOperation,
    shape: VectorType,
    sources: Value[],
    type: Type = shape,
    control = this.control,
  ): Value {
    const controls = ROLES.filter((role) => control[role]);
    const operands = [...sources, ...controls.map((role) => control[role]!)];
    const isLoad = operation.startsWith('load');
    const op = isLoad ? 'vectorLoad' : type === 'void' ? 'vectorStore' : 'vector';
    return this.scalars.emit(op, type, operands, { operation, shape, controls });
  }
}
